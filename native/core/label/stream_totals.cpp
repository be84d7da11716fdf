#include "core/label/stream_totals.h"

#include <algorithm>

namespace islets {

void WideSum::add(const WideSum& other) {
  low_ += other.low_;
  high_ += other.high_ + (low_ < other.low_);
}

void WideSum::addProduct(uint64_t a, uint32_t b) {
  const uint64_t upper = (a >> 32) * b;
  WideSum part;
  part.high_ = upper >> 32;
  part.low_ = upper << 32;
  add(part);
  part.high_ = 0;
  part.low_ = (a & UINT32_MAX) * b;
  add(part);
}

double WideSum::mean(uint64_t count) const {
  constexpr uint64_t kLargestExactDouble = uint64_t{1} << 53;
  if (high_ == 0 && low_ <= kLargestExactDouble)
    return static_cast<double>(low_) / static_cast<double>(count);
  uint64_t whole = 0;
  uint64_t rest = high_;
  for (int bit = 63; bit >= 0; --bit) {
    rest = rest << 1 | (low_ >> bit & 1);
    whole = whole << 1 | (rest >= count);
    if (rest >= count) rest -= count;
  }
  return static_cast<double>(whole) + static_cast<double>(rest) / static_cast<double>(count);
}

void StreamTotals::add(const StreamTotals& other) {
  area += other.area;
  for (size_t axis = 0; axis < 3; ++axis) {
    min[axis] = std::min(min[axis], other.min[axis]);
    max[axis] = std::max(max[axis], other.max[axis]);
    sum[axis].add(other.sum[axis]);
  }
}

void StreamTotals::add(const Totals& part, const std::array<uint64_t, 3>& origin) {
  area += part.area;
  for (size_t axis = 0; axis < 3; ++axis) {
    min[axis] = std::min(min[axis], origin[axis] + part.min[axis]);
    max[axis] = std::max(max[axis], origin[axis] + part.max[axis]);
    sum[axis].addProduct(part.sum[axis], 1);
    sum[axis].addProduct(origin[axis], part.area);
  }
}

}  // namespace islets
