#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "core/support/context.h"

namespace islets {

// A bucket queue for a flood that only rises. A cell may enter once, either at its own level or, if the flood
// is already higher, at the flood's. That bounds each bucket, so all of them fit into one array.
class LevelQueue {
 public:
  struct Taken {
    uint32_t cell;
    uint32_t key;
  };

  // starts[level] is how many cells lie below that level. It has one more entry than there are levels.
  LevelQueue(const Context& context, Scratch<uint32_t> starts)
      : starts_(std::move(starts)),
        ends_(context.scratch<uint32_t>(starts_.size())),
        cells_(context.scratch<uint32_t>(starts_.span().back())) {
    std::copy(starts_.begin(), starts_.end(), ends_.begin());
  }

  // Leaves the cells above this level in the queue.
  void stopAfter(uint32_t level) { ceiling_ = level; }

  bool offer(uint32_t cell, uint32_t level) {
    cells_[ends_[level]++] = cell;
    return true;
  }

  // Whether there is a cell to take.
  bool advance() {
    while (next_ == ends_[level_]) {
      if (level_ >= ceiling_) return false;
      // Sliding the next bucket down leaves room after it for the lower cells that have not been reached yet.
      ++level_;
      const uint32_t waiting = ends_[level_] - starts_[level_];
      uint32_t* const bucket = cells_.data() + starts_[level_];
      if (next_ != starts_[level_]) std::copy(bucket, bucket + waiting, cells_.data() + next_);
      ends_[level_] = static_cast<uint32_t>(next_) + waiting;
    }
    return true;
  }

  Taken take() { return {cells_[next_++], static_cast<uint32_t>(level_)}; }

  // A cell that will be taken shortly, but not so soon that its memory could not arrive in time.
  uint32_t upcoming(uint32_t otherwise) const {
    constexpr size_t kAhead = 12;
    return next_ + kAhead < ends_[level_] ? cells_[next_ + kAhead] : otherwise;
  }

 private:
  Scratch<uint32_t> starts_;
  Scratch<uint32_t> ends_;
  Scratch<uint32_t> cells_;
  size_t ceiling_ = 0;
  size_t level_ = 0;
  size_t next_ = 0;
};

}  // namespace islets
