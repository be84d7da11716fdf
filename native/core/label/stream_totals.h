#pragma once

#include <array>
#include <cstdint>

#include "core/label/criteria.h"
#include "core/label/totals.h"

namespace islets {

// An unsigned 128-bit sum. An endless stream overflows 64 bits within minutes.
class WideSum {
 public:
  void add(const WideSum& other);
  void addProduct(uint64_t a, uint32_t b);
  // The sum divided by `count`. The quotient must fit in 64 bits, and `count` in 63.
  double mean(uint64_t count) const;

 private:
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

  void add(const StreamTotals& other);
  void add(const Totals& part, const std::array<uint64_t, 3>& origin);
};

}  // namespace islets
