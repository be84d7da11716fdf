#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "core/support/context.h"
#include "core/support/image.h"

namespace islets {

inline int32_t squaredLength(Offset step) { return step.x * step.x + step.y * step.y + step.z * step.z; }

// The steps of at most this squared length that fit into the shape, in raster order, without the centre.
std::vector<Offset> offsetsWithin(const Shape& shape, int32_t squaredReach);

// Those of a connectivity: 4 or 8 in an image; 6, 18 or 26 in a volume.
std::vector<Offset> offsetsOf(const Shape& shape, uint32_t connectivity);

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
// Each pixel from `begin` to `end` meets its neighbours in the order of the offsets.
template <class Visitor>
void forEachNeighbourRun(const Shape& shape, std::span<const Offset> offsets, size_t begin, size_t end,
                         const Visitor& visit) {
  forEachRowPiece(shape, begin, end, [&](size_t first, Offset place, size_t length) {
    for (const Offset offset : offsets) {
      const int64_t x = int64_t{place.x} + offset.x;
      const int64_t y = int64_t{place.y} + offset.y;
      const int64_t z = int64_t{place.z} + offset.z;
      const int64_t left = std::max<int64_t>(x, 0);
      const int64_t right = std::min<int64_t>(x + static_cast<int64_t>(length), shape.width);
      if (left >= right || y < 0 || y >= shape.height || z < 0 || z >= shape.depth) continue;
      visit(first + static_cast<size_t>(left - x), shape.index(left, y, z),
            static_cast<size_t>(right - left));
    }
  });
}

// Numbers the pixels as cells of a grid with margins, so that a step needs no bounds check. Cells keep raster
// order.
class Lattice {
 public:
  Lattice(const Shape& shape, std::vector<Offset> offsets);

  const Shape& shape() const { return shape_; }
  std::span<const Offset> offsets() const { return offsets_; }
  // What each offset adds to a cell's number, modulo 2^32.
  std::span<const uint32_t> steps() const { return steps_; }
  // The steps that stay in a column, and 0: one for each row that a cell's neighbours lie in.
  std::span<const uint32_t> rowSteps() const { return rowSteps_; }
  size_t cells() const { return cells_; }

  uint32_t cellOf(uint32_t pixel) const {
    const uint32_t row = pixel / shape_.width;
    return cellAt(pixel % shape_.width, row % shape_.height, row / shape_.height);
  }

  // Calls visit(pixel, cell) for every pixel, in raster order.
  template <class Visitor>
  void forEachPixel(const Context& context, const Visitor& visit) const {
    forEachRowPiece(shape_, 0, shape_.pixels(), [&](size_t first, Offset place, size_t length) {
      context.throwIfCancelled();
      const uint32_t cell = cellAt(place.x, place.y, place.z);
      for (size_t x = 0; x < length; ++x) visit(first + x, static_cast<uint32_t>(cell + x));
    });
  }

  // An array with `margin` in the margins and valueOf(pixel) elsewhere.
  template <class T, class ValueOf>
  Scratch<T> spread(const Context& context, T margin, const ValueOf& valueOf) const {
    Scratch<T> values = context.scratch<T>(cells_);
    std::fill(values.begin(), values.end(), margin);
    forEachPixel(context, [&](size_t pixel, size_t cell) { values[cell] = valueOf(pixel); });
    return values;
  }

 private:
  uint32_t cellAt(size_t x, size_t y, size_t z) const {
    return static_cast<uint32_t>(origin_ + x + y * rowStride_ + z * sliceStride_);
  }

  Shape shape_;
  std::vector<Offset> offsets_;
  std::vector<uint32_t> steps_;
  std::vector<uint32_t> rowSteps_ = {0};
  size_t rowStride_;
  size_t sliceStride_;
  size_t origin_;
  size_t cells_;
};

}  // namespace islets
