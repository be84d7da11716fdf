#pragma once

#include <array>
#include <random>
#include <vector>

#include "core/image/image.h"

namespace islets::test {

// Bytes that are 0 with the given chance, and otherwise from 1 to 9.
inline std::vector<uint8_t> randomBytes(Shape shape, double chanceOfZero, uint32_t seed) {
  std::mt19937 random(seed);
  std::vector<uint8_t> bytes(shape.pixels());
  for (uint8_t& byte : bytes)
    byte = random() < chanceOfZero * 0x1p32 ? 0 : static_cast<uint8_t>(1 + random() % 9);
  return bytes;
}

inline std::array<int, 3> positionOf(Shape shape, size_t pixel) {
  return {static_cast<int>(pixel % shape.width), static_cast<int>(pixel / shape.width % shape.height),
          static_cast<int>(pixel / shape.width / shape.height)};
}

// Empty, one pixel thick along each axis, and across word and block boundaries.
inline constexpr Shape kAwkwardShapes[] = {
    {0, 3},  {3, 0},   {2, 2, 0, true}, {1, 1},          {1, 70},           {4200, 1},
    {33, 9}, {200, 3}, {1, 1, 5, true}, {7, 5, 1, true}, {5, 150, 2, true}, {6, 5, 4, true},
};

}  // namespace islets::test
