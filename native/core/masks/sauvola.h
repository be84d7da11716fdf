#pragma once

#include <cstdint>
#include <span>

#include "core/image/image.h"
#include "core/support/context.h"

namespace islets {

struct SauvolaSettings {
  uint32_t window;  // Odd.
  double k;
  double range;
};

// Sauvola and Pietikäinen (2000): writes 1 where v > mean * (1 + k * (deviation / range - 1)), over a square
// or cube around each pixel. The image is mirrored about its outermost pixels. Refuses values that are not
// finite.
void sauvola(const Context& context, const ImageView& image, const SauvolaSettings& settings,
             std::span<uint8_t> out);

}  // namespace islets
