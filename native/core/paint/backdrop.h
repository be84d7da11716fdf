#pragma once

#include <span>

#include "core/support/context.h"
#include "core/support/image.h"

namespace islets {

// The values that are shown as black and as white.
struct DisplayRange {
  double low;
  double high;
};

// 0 to 255 for bytes, unless they are a mask of 0 and 1. Otherwise the least and greatest finite values.
DisplayRange displayRangeOf(const Context& context, ImageView image);

// Shows any image as 8-bit RGB. NaN is black, and mid-grey shows through where the image is transparent.
void drawBackdrop(const Context& context, ImageView image, DisplayRange range, std::span<uint8_t> rgb);

}  // namespace islets
