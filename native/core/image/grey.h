#pragma once

#include <optional>
#include <span>

#include "core/image/image.h"
#include "core/image/luma.h"
#include "core/support/context.h"

namespace islets {

enum class GreyMethod : uint8_t { kLuma, kMean, kPremultiplied16 };

// The exact greys of a colour image's pixels from `first` on. The caller keeps within bounds.
void weighColours(const Kernel& kernel, const ImageView& image, GreyWeights weights, size_t first,
                  std::span<double> greys);

// A pixel that holds `given` in every colour has no data. As a float it becomes NaN. As an integer it becomes
// `written`, and any other grey that would is moved by one level.
struct MissingGrey {
  double given;
  double written;
};

// One sample a pixel, of type `outType`. Integers are rounded to the nearest, and halves go up.
void toGrey(const Context& context, ImageView image, GreyMethod method, SampleType outType,
            std::span<std::byte> out, std::optional<MissingGrey> nodata = {});

}  // namespace islets
