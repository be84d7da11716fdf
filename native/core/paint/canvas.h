#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace islets {

using Rgb = std::array<uint8_t, 3>;

// One slice of a picture, with the labels that are being drawn on it.
struct Canvas {
  const uint32_t* labels;
  uint8_t* rgb;
  size_t width;
  size_t height;

  size_t pixels() const { return width * height; }

  void set(size_t index, Rgb colour) const {
    for (size_t channel = 0; channel < 3; ++channel) rgb[index * 3 + channel] = colour[channel];
  }

  // Whether another label, or the outside of the picture, lies beside, above or below.
  bool isOnOutline(size_t x, size_t y) const {
    if (x == 0 || y == 0 || x + 1 == width || y + 1 == height) return true;
    const uint32_t* at = labels + y * width + x;
    return *(at - 1) != *at || *(at + 1) != *at || *(at - width) != *at || *(at + width) != *at;
  }
};

}  // namespace islets
