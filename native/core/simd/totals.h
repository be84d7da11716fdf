#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace islets {

inline constexpr uint64_t kLargestExactDouble = uint64_t{1} << 53;

// A component's area, inclusive bounds and exact coordinate sums, indexed by axis.
// It fills a cache line, whose halves a kernel updates as one vector each.
struct alignas(64) Totals {
  std::array<uint64_t, 3> sum{};
  uint32_t area = 0;
  alignas(32) std::array<uint32_t, 3> min{UINT32_MAX, UINT32_MAX, UINT32_MAX};
  std::array<uint32_t, 3> max{};

  void addRun(uint32_t firstX, uint32_t lastX, uint32_t y, uint32_t z) {
    const uint64_t length = lastX - firstX + 1;
    const uint64_t sumX = length * (uint64_t{firstX} + lastX) / 2;
    add({{sumX, length * y, length * z}, static_cast<uint32_t>(length), {firstX, y, z}, {lastX, y, z}});
  }

  void add(const Totals& other) {
    area += other.area;
    for (size_t axis = 0; axis < 3; ++axis) {
      sum[axis] += other.sum[axis];
      min[axis] = std::min(min[axis], other.min[axis]);
      max[axis] = std::max(max[axis], other.max[axis]);
    }
  }

  bool operator==(const Totals&) const = default;

  // NaN if there are no pixels.
  double centroid(size_t axis) const {
    if (sum[axis] <= kLargestExactDouble) return static_cast<double>(static_cast<int64_t>(sum[axis])) / area;
    const uint64_t whole = sum[axis] / area;
    return static_cast<double>(whole) + static_cast<double>(sum[axis] % area) / area;
  }
};

}  // namespace islets
