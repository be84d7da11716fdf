#pragma once

// The steps from a pixel to its neighbours.

#include <array>
#include <cstdint>
#include <vector>

#include "core/image/image.h"

namespace islets {

constexpr int32_t squaredLength(Offset step) { return step.x * step.x + step.y * step.y + step.z * step.z; }

// How far a step goes in raster order.
inline int64_t pixelDistance(const Shape& shape, Offset step) {
  return step.x + int64_t{shape.width} * (step.y + int64_t{shape.height} * step.z);
}

// The 3 × 3 × 3 block around a pixel in raster order, with the pixel itself in the middle.
inline constexpr std::array<Offset, 27> kBlockOffsets = [] {
  std::array<Offset, 27> offsets;
  for (int32_t cell = 0; cell < 27; ++cell) offsets[cell] = {cell % 3 - 1, cell / 3 % 3 - 1, cell / 9 - 1};
  return offsets;
}();

constexpr bool isImageConnectivity(uint32_t connectivity) { return connectivity == 4 || connectivity == 8; }
constexpr bool isVolumeConnectivity(uint32_t connectivity) {
  return connectivity == 6 || connectivity == 18 || connectivity == 26;
}

// Throws an InputError unless the connectivity is one for the shape's dimensions.
void requireConnectivity(const Shape& shape, uint32_t connectivity);

// The squared length of a connectivity's longest step: 1 across faces, 2 across edges, 3 across corners.
constexpr int32_t squaredReachOf(uint32_t connectivity) {
  return connectivity <= 6 ? 1 : connectivity <= 18 ? 2 : 3;
}

// The steps of at most this squared length that fit into the shape, in raster order, without the centre.
std::vector<Offset> offsetsWithin(const Shape& shape, int32_t squaredReach);

// Those of a connectivity, which this checks.
std::vector<Offset> offsetsOf(const Shape& shape, uint32_t connectivity);

}  // namespace islets
