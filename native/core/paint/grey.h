#pragma once

#include <span>

#include "core/support/context.h"
#include "core/support/image.h"

namespace islets {

enum class GreyMethod : uint8_t { kLuma, kMean, kPremultiplied16 };

// One sample a pixel, of type `outType`. Integers are rounded to the nearest, and halves go up.
void toGrey(const Context& context, ImageView image, GreyMethod method, SampleType outType,
            std::span<std::byte> out);

}  // namespace islets
