#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "core/support/compiler.h"
#include "core/support/context.h"
#include "core/support/image.h"

namespace islets {

// A component's area, inclusive bounds and exact coordinate sums, indexed by axis.
struct Totals {
  std::array<uint64_t, 3> sum{};
  std::array<uint32_t, 3> min{UINT32_MAX, UINT32_MAX, UINT32_MAX};
  std::array<uint32_t, 3> max{};
  uint32_t area = 0;

  // Runs must come in raster order. Without kHasZ, that axis is left as it is.
  template <bool kHasZ>
  ISLETS_INLINE void addRun(uint32_t firstX, uint32_t lastX, uint32_t y, uint32_t z) {
    const uint64_t length = lastX - firstX + 1;
    area += static_cast<uint32_t>(length);
    sum[0] += length * (uint64_t{firstX} + lastX) / 2;
    sum[1] += length * y;
    min[0] = std::min(min[0], firstX);
    max[0] = std::max(max[0], lastX);
    min[1] = std::min(min[1], y);
    max[1] = kHasZ ? std::max(max[1], y) : y;
    if constexpr (kHasZ) {
      sum[2] += length * z;
      min[2] = std::min(min[2], z);
      max[2] = z;
    }
  }

  void add(const Totals& other) {
    area += other.area;
    for (size_t axis = 0; axis < 3; ++axis) {
      sum[axis] += other.sum[axis];
      min[axis] = std::min(min[axis], other.min[axis]);
      max[axis] = std::max(max[axis], other.max[axis]);
    }
  }

  // NaN if there are no pixels.
  double centroid(size_t axis) const {
    constexpr uint64_t kLargestExactDouble = uint64_t{1} << 53;
    if (sum[axis] <= kLargestExactDouble) return static_cast<double>(static_cast<int64_t>(sum[axis])) / area;
    const uint64_t whole = sum[axis] / area;
    return static_cast<double>(whole) + static_cast<double>(sum[axis] % area) / area;
  }
};

// The totals of labels 0 to `count`, recounted from a label image. Throws an InputError if it holds a higher
// label.
Scratch<Totals> tabulate(const Context& context, std::span<const uint32_t> labels, Shape shape,
                         uint32_t count);

}  // namespace islets
