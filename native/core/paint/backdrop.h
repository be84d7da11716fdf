#pragma once

#include <optional>
#include <span>

#include "core/image/image.h"
#include "core/paint/canvas.h"
#include "core/support/context.h"

namespace islets {

// The values that are shown as black and as white.
struct DisplayRange {
  double low;
  double high;
};

// 0 to 255 for bytes, unless they are a mask of 0 and 1. Otherwise the least and greatest finite values.
// Pixels that hold `nodata` do not count.
DisplayRange displayRangeOf(const Context& context, ImageView image, std::optional<double> nodata = {});

// Shows any image as 8-bit RGB. NaN and `nodata` are black, and mid-grey shows through where the image is
// transparent.
void drawBackdrop(const Context& context, ImageView image, DisplayRange range, std::span<uint8_t> rgb,
                  std::optional<double> nodata = {});

void fillBackdrop(const Context& context, Rgb colour, std::span<uint8_t> rgb);

void addOpaqueAlpha(const Context& context, std::span<const uint8_t> rgb, std::span<uint8_t> rgba);

}  // namespace islets
