#pragma once

#include <array>
#include <span>

#include "core/image/image.h"
#include "core/support/context.h"

namespace islets {

inline constexpr double kLargestBlur = 100000;

// A Gaussian blur of a grey image, cut off at four sigmas, with the image reflected about its edges. `sigmas`
// are in pixels, along x, y and z. A NaN stays, and its neighbours are averaged without it. `out` must not be
// the image's own memory.
void blur(const Context& context, const ImageView& image, std::array<double, 3> sigmas, std::span<float> out);

}  // namespace islets
