#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "core/support/bits.h"

namespace islets {

// The levels of a bucket queue that are in use. A tree of bits finds the lowest in a few steps, whether the
// flood rises or falls.
class LevelSet {
 public:
  explicit LevelSet(size_t levels) {
    do {
      levels = wordsFor(levels);
      tiers_.emplace_back(levels);
    } while (levels > 1);
  }

  bool isEmpty() const { return lowest_ == kNone; }
  // Above every level if the set is empty.
  size_t lowest() const { return lowest_; }
  bool has(size_t level) const { return (tiers_[0][level / kWordBits] & bitOf(level)) != 0; }

  void insert(size_t level) {
    lowest_ = std::min(lowest_, level);
    for (std::vector<uint64_t>& tier : tiers_) {
      tier[level / kWordBits] |= bitOf(level);
      level /= kWordBits;
    }
  }

  void removeLowest() {
    size_t place = std::exchange(lowest_, kNone);
    size_t tier = 0;
    for (; (tiers_[tier][place / kWordBits] &= ~bitOf(place)) == 0; place /= kWordBits) {
      if (++tier == tiers_.size()) return;
    }
    place /= kWordBits;
    for (++tier; tier-- > 0;) place = place * kWordBits + lowestBit(tiers_[tier][place]);
    lowest_ = place;
  }

 private:
  static constexpr size_t kNone = SIZE_MAX;

  static uint64_t bitOf(size_t place) { return uint64_t{1} << place % kWordBits; }

  // A bit for each level, then one for each word of those that is not 0, and so on.
  std::vector<std::vector<uint64_t>> tiers_;
  size_t lowest_ = kNone;
};

}  // namespace islets
