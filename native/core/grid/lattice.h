#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "core/grid/offsets.h"
#include "core/grid/sweep.h"
#include "core/image/image.h"
#include "core/support/context.h"

namespace islets {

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
