#include "core/paint/colours.h"

namespace islets {

Rgb colourOfLabel(uint32_t label) {
  // Steps of an irrational part of a turn, in 32-bit fixed point, never fall into a short cycle. The hue
  // steps by the golden section, and the brightest and darkest channels by the fractions of √10 and √8, which
  // differ well for just those labels whose hues are close.
  const auto spread = [label](uint32_t step, uint32_t range) {
    const uint32_t turn = (label - 1) * step;
    return static_cast<uint32_t>((uint64_t{turn} * range) >> 32);
  };
  const uint32_t high = 255 - spread(0x298b075b, 80);
  const uint32_t low = 90 - spread(0xd413cccf, 90);
  const uint32_t chroma = high - low;
  const uint32_t hue = spread(0x9e3779b9, 6 * chroma);
  const uint32_t sector = hue / chroma;
  const uint32_t between = sector % 2 == 0 ? low + hue % chroma : high - hue % chroma;
  Rgb colour;
  colour.fill(static_cast<uint8_t>(low));
  colour[(sector + 1) / 2 % 3] = static_cast<uint8_t>(high);
  colour[(7 - sector) % 3] = static_cast<uint8_t>(between);
  return colour;
}

}  // namespace islets
