#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "core/image/criteria.h"
#include "core/simd/totals.h"

namespace islets {

// An unsigned 128-bit sum. An endless stream overflows 64 bits within minutes.
class WideSum {
 public:
  void add(const WideSum& other) { add(other.high_, other.low_); }

  void addProduct(uint64_t a, uint32_t b) {
    const uint64_t upper = (a >> 32) * b;
    add(upper >> 32, upper << 32);
    add(0, (a & UINT32_MAX) * b);
  }

  // The sum divided by `count`. The quotient must fit in 64 bits, and `count` in 63.
  double mean(uint64_t count) const {
    if (high_ != 0 || low_ > kLargestExactDouble) return longDivision(count);
    return static_cast<double>(static_cast<int64_t>(low_)) / static_cast<double>(static_cast<int64_t>(count));
  }

 private:
  void add(uint64_t high, uint64_t low) {
    low_ += low;
    high_ += high + (low_ < low);
  }

  double longDivision(uint64_t count) const;

  uint64_t high_ = 0;
  uint64_t low_ = 0;
};

// Like Totals, for a component of any length.
struct StreamTotals {
  uint64_t area = 0;
  std::array<uint64_t, 3> min{UINT64_MAX, UINT64_MAX, UINT64_MAX};
  std::array<uint64_t, 3> max{};
  std::array<WideSum, 3> sum{};
  std::array<double, Criteria::kMostChannels> value{};  // For the equal join.

  // Totals whose coordinates count from `origin`.
  static StreamTotals of(const Totals& part, const std::array<uint64_t, 3>& origin) {
    StreamTotals moved;
    moved.area = part.area;
    for (size_t axis = 0; axis < 3; ++axis) {
      moved.min[axis] = origin[axis] + part.min[axis];
      moved.max[axis] = origin[axis] + part.max[axis];
      moved.sum[axis].addProduct(part.sum[axis], 1);
      moved.sum[axis].addProduct(origin[axis], part.area);
    }
    return moved;
  }

  void add(const StreamTotals& other) {
    area += other.area;
    for (size_t axis = 0; axis < 3; ++axis) {
      min[axis] = std::min(min[axis], other.min[axis]);
      max[axis] = std::max(max[axis], other.max[axis]);
      sum[axis].add(other.sum[axis]);
    }
  }
};

}  // namespace islets
