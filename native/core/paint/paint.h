#pragma once

#include <span>

#include "core/paint/canvas.h"
#include "core/support/context.h"
#include "core/support/image.h"

namespace islets {

struct PaintStyle {
  enum class Outline : uint8_t { kNone, kOwnColour, kWhite };
  static constexpr uint32_t kOpaque = 256;

  uint32_t opacity = kOpaque;
  Outline outline = Outline::kNone;
  // 0 draws no numbers.
  uint32_t numberScale = 0;
};

// Never black, white or grey, and far in hue from the colours of the next few labels.
Rgb colourOfLabel(uint32_t label);

// Paints labels over an RGB picture of the same shape, each slice by itself. Label 0 leaves it as it is.
void paintLabels(const Context& context, ImageView labels, PaintStyle style, std::span<uint8_t> rgb);

}  // namespace islets
