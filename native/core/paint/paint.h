#pragma once

#include <optional>
#include <span>

#include "core/image/image.h"
#include "core/paint/colours.h"
#include "core/support/context.h"

namespace islets {

struct PaintStyle {
  enum class Outline : uint8_t { kNone, kOwnColour, kWhite };
  static constexpr uint32_t kOpaque = 256;

  uint32_t opacity = kOpaque;
  Outline outline = Outline::kNone;
  // 0 draws no numbers.
  uint32_t numberScale = 0;
  bool boxes = false;
};

// Paints labels over an RGB picture of the same shape, each slice by itself. Label 0 and `nodata` leave it as
// it is.
void paintLabels(const Context& context, ImageView labels, PaintStyle style, std::span<uint8_t> rgb,
                 std::optional<double> nodata = {});

}  // namespace islets
