#pragma once

// Visits pixels and their neighbours a stretch of a row at a time, so that inner loops need no bounds check.

#include <algorithm>
#include <cstdint>
#include <span>
#include <type_traits>

#include "core/image/image.h"

namespace islets {

// Cuts the pixels from `begin` to `end` at the ends of rows, and calls visit(first pixel, its place, length).
template <class Visitor>
void forEachRowPiece(const Shape& shape, size_t begin, size_t end, const Visitor& visit) {
  while (begin < end) {
    const size_t row = begin / shape.width;
    const Offset place{static_cast<int32_t>(begin % shape.width), static_cast<int32_t>(row % shape.height),
                       static_cast<int32_t>(row / shape.height)};
    const size_t length = std::min(end, (row + 1) * shape.width) - begin;
    visit(begin, place, length);
    begin += length;
  }
}

// Calls visit(pixel, neighbour, length) for stretches of pixels whose neighbours at one offset all exist.
// Each pixel from `begin` to `end` meets its neighbours in the order of the offsets. A visitor that takes
// a fourth argument also gets the offset's index.
template <class Visitor>
void forEachNeighbourRun(const Shape& shape, std::span<const Offset> offsets, size_t begin, size_t end,
                         const Visitor& visit) {
  forEachRowPiece(shape, begin, end, [&](size_t first, Offset place, size_t length) {
    for (size_t index = 0; index < offsets.size(); ++index) {
      const Offset offset = offsets[index];
      const int64_t x = int64_t{place.x} + offset.x;
      const int64_t y = int64_t{place.y} + offset.y;
      const int64_t z = int64_t{place.z} + offset.z;
      const int64_t left = std::max<int64_t>(x, 0);
      const int64_t right = std::min<int64_t>(x + static_cast<int64_t>(length), shape.width);
      if (left >= right || y < 0 || y >= shape.height || z < 0 || z >= shape.depth) continue;
      const size_t pixel = first + static_cast<size_t>(left - x);
      const auto count = static_cast<size_t>(right - left);
      if constexpr (std::is_invocable_v<Visitor, size_t, size_t, size_t>) {
        visit(pixel, shape.index(left, y, z), count);
      } else {
        visit(pixel, shape.index(left, y, z), count, index);
      }
    }
  });
}

}  // namespace islets
