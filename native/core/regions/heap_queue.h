#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "core/support/context.h"

namespace islets {

// A priority queue of cells for a flood whose keys are real numbers, and may fall as well as rise.
//
// A heap of millions of entries misses the cache at every level. So only the first few entries are in a heap.
// The rest wait unsorted in piles, each of which is divided as in quicksort when its turn comes.
class HeapQueue {
 public:
  // As a cell's key: it accepts any offer, or none.
  static constexpr double kUnreached = std::numeric_limits<double>::infinity();
  static constexpr double kFinal = -kUnreached;

  struct Taken {
    uint32_t cell;
    double key;
  };

  // Starts empty. `keys` holds, for each cell, what an offer must be below.
  HeapQueue(const Context& context, Scratch<double> keys);

  const double* keys() const { return keys_.data(); }

  bool offer(uint32_t cell, double key) {
    if (key >= keys_[cell]) return false;
    push(cell, key);
    return true;
  }

  // Whether there is a cell to take.
  bool advance();
  Taken take();
  // A guess at the cell that will be taken next.
  uint32_t upcoming(uint32_t otherwise) const { return heap_.empty() ? otherwise : heap_[0].cell; }

 private:
  // A better offer adds an entry, and the old one is dropped when it comes up: that costs less than keeping
  // track of where each cell's entry is.
  struct Entry {
    double key;
    uint32_t age;
    uint32_t cell;

    // Written without branches, which would be mispredicted half of the time.
    bool operator<(const Entry& other) const {
      return static_cast<int>(key < other.key) + static_cast<int>(key <= other.key) +
                 static_cast<int>(age < other.age) >=
             2;
    }
  };

  struct Pile {
    Scratch<Entry> entries;
    size_t size = 0;
  };

  void push(uint32_t cell, double key);
  void siftUp(size_t hole, Entry entry);
  void dropRoot();
  void spill();
  bool refill();
  void divideLastPile();

  const Context& context_;
  Scratch<double> keys_;
  std::vector<Entry> heap_;  // Each entry has four children.
  // The piles come after the heap, the last one first. No entry of a pile is below its floor.
  std::vector<Pile> piles_;
  std::vector<Entry> floors_;
  uint32_t nextAge_ = 0;
};

}  // namespace islets
