#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "core/image/image.h"
#include "core/support/bits.h"
#include "core/support/context.h"

namespace islets {

// The pixels from `begin` up to `end` in one row, with another label or the border on either side.
struct Run {
  uint32_t begin;
  uint32_t end;
  uint32_t y;
  uint32_t z;

  uint32_t length() const { return end - begin; }
  size_t firstPixel(const Shape& shape) const { return shape.index(begin, y, z); }
};

// Finds the runs of an image of four bytes a pixel, labels or RGBA colours, and keeps a bit for the last
// pixel of each. Comparing whole vectors and then jumping from bit to bit saves a mispredicted branch a run.
class RunEnds {
 public:
  // The pixels need no alignment.
  RunEnds(const Context& context, std::span<const std::byte> pixels, Shape shape);

  // Calls visit(run, index of its last pixel) in raster order, for the background's runs too.
  template <class Visit>
  void forEachRun(const Context& context, Visit visit) const {
    const Shape shape = shape_;
    const std::span<const uint64_t> ends = ends_.span();
    size_t rowStart = 0;
    Run run{};
    for (size_t word = 0; word < ends.size(); ++word) {
      context.throwIfCancelled();
      for (uint64_t bits = ends[word]; bits != 0; bits &= bits - 1) {
        const size_t last = word * kWordBits + lowestBit(bits);
        run.begin = std::exchange(run.end, static_cast<uint32_t>(last + 1 - rowStart));
        visit(run, last);
        if (run.end < shape.width) continue;
        rowStart = last + 1;
        run = run.y + 1 < shape.height ? Run{0, 0, run.y + 1, run.z} : Run{0, 0, 0, run.z + 1};
      }
    }
  }

 private:
  Shape shape_;
  Scratch<uint64_t> ends_;
};

}  // namespace islets
