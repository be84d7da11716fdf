#pragma once

// Two queues that give up their cells in the order of a HeapQueue, for floods whose keys let them do without
// a heap. Both take `keys` as it does.

#include <cstdint>
#include <vector>

#include "core/regions/heap_queue.h"
#include "core/regions/level_set.h"

namespace islets {

// For offers that exceed the key just taken by 1 or more, and by less than `longestStep`. No cell can then
// improve another of the same whole key, so each such batch is complete when its turn comes (Dial, 1969).
class DialQueue {
 public:
  DialQueue(Scratch<double> keys, double longestStep);

  const double* keys() const { return keys_.data(); }

  bool offer(uint32_t cell, double key) {
    if (key >= keys_[cell]) return false;
    keys_[cell] = key;
    const size_t place = static_cast<size_t>(static_cast<int64_t>(key)) & lastPlace_;
    ring_[place].push_back({cell, key});
    isWaiting_[place] = 1;
    return true;
  }

  bool advance() { return next_ < batch_.size() || nextBatch(); }

  HeapQueue::Taken take() {
    keys_[batch_[next_].cell] = HeapQueue::kFinal;
    return batch_[next_++];
  }

  uint32_t upcoming(uint32_t otherwise) const {
    constexpr size_t kAhead = 4;
    return next_ + kAhead < batch_.size() ? batch_[next_ + kAhead].cell : otherwise;
  }

 private:
  using Batch = std::vector<HeapQueue::Taken>;

  bool nextBatch();
  void sortIntoBatch(const Batch& offers);

  Scratch<double> keys_;
  size_t lastPlace_;
  std::vector<Batch> ring_;
  std::vector<uint8_t> isWaiting_;
  size_t place_ = 0;
  Batch batch_;
  size_t next_ = 0;
  std::vector<uint32_t> starts_;
};

// For keys from 0 to `highest` that are multiples of 1 / `scale`, which is a power of two.
class StairQueue {
 public:
  StairQueue(Scratch<double> keys, double highest, double scale)
      : keys_(std::move(keys)),
        scale_(scale),
        stairs_(static_cast<size_t>(highest * scale) + 1),
        levels_(stairs_.size()) {}

  const double* keys() const { return keys_.data(); }

  bool offer(uint32_t cell, double key) {
    if (key >= keys_[cell]) return false;
    keys_[cell] = key;
    const auto level = static_cast<uint32_t>(key * scale_);
    stairs_[level].cells.push_back(cell);
    levels_.insert(level);
    return true;
  }

  bool advance() {
    for (; !levels_.isEmpty(); levels_.removeLowest()) {
      stair_ = &stairs_[levels_.lowest()];
      for (; stair_->next < stair_->cells.size(); ++stair_->next) {
        if (keys_[stair_->cells[stair_->next]] != HeapQueue::kFinal) return true;
      }
      stair_->cells.clear();
      stair_->next = 0;
    }
    return false;
  }

  HeapQueue::Taken take() {
    const uint32_t cell = stair_->cells[stair_->next++];
    return {cell, std::exchange(keys_[cell], HeapQueue::kFinal)};
  }

  uint32_t upcoming(uint32_t otherwise) const {
    constexpr size_t kAhead = 3;
    return stair_->next + kAhead < stair_->cells.size() ? stair_->cells[stair_->next + kAhead] : otherwise;
  }

 private:
  struct Stair {
    std::vector<uint32_t> cells;
    size_t next = 0;
  };

  Scratch<double> keys_;
  double scale_;
  std::vector<Stair> stairs_;
  LevelSet levels_;
  Stair* stair_ = nullptr;
};

}  // namespace islets
