#pragma once

#include <array>
#include <span>

#include "core/label/foreground.h"
#include "core/support/context.h"

namespace islets {

// The size of a pixel along x, y and z.
using Spacing = std::array<double, 3>;

// Each foreground pixel's Euclidean distance to the nearest background pixel, worked out in doubles and
// rounded once. The background gets 0. The image's edge is not background: with none, all get infinity.
void distanceTransform(const Context& context, const Foreground& foreground, Spacing spacing,
                       std::span<float> out);

}  // namespace islets
