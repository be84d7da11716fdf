#include "core/regions/heap_queue.h"

#include <algorithm>
#include <array>
#include <utility>

#include "core/simd/families.h"

namespace islets {
namespace {

constexpr size_t kLargestHeap = 1024;
constexpr size_t kLargestRefill = kLargestHeap / 4;

}  // namespace

HeapQueue::HeapQueue(const Context& context, Scratch<double> keys)
    : context_(context), keys_(std::move(keys)) {}

bool HeapQueue::advance() {
  while (!heap_.empty() || refill()) {
    if (keys_[heap_[0].cell] != kFinal) return true;
    dropRoot();
  }
  return false;
}

HeapQueue::Taken HeapQueue::take() {
  const Entry root = heap_[0];
  keys_[root.cell] = kFinal;
  dropRoot();
  return {root.cell, root.key};
}

void HeapQueue::push(uint32_t cell, double key) {
  if (nextAge_ == UINT32_MAX) throw InputError("ERR_ISLETS_TOO_LARGE", "Expected a smaller image to flood");
  const Entry entry{key, nextAge_++, cell};
  keys_[cell] = key;
  if (floors_.empty() || entry < floors_.back()) {
    heap_.push_back(entry);
    siftUp(heap_.size() - 1, entry);
    if (heap_.size() == kLargestHeap) spill();
    return;
  }
  const auto floor =
      std::partition_point(floors_.begin(), floors_.end(), [&](const Entry& other) { return entry < other; });
  Pile& pile = piles_[floor - floors_.begin()];
  if (pile.size == pile.entries.size()) {
    Scratch<Entry> larger = context_.scratch<Entry>(2 * pile.size);
    std::copy(pile.entries.begin(), pile.entries.end(), larger.begin());
    pile.entries = std::move(larger);
  }
  pile.entries[pile.size++] = entry;
}

void HeapQueue::siftUp(size_t hole, Entry entry) {
  for (; hole > 0 && entry < heap_[(hole - 1) / 4]; hole = (hole - 1) / 4)
    heap_[hole] = heap_[(hole - 1) / 4];
  heap_[hole] = entry;
}

// The last entry nearly always belongs near the bottom, so the hole sinks all the way before it is filled.
void HeapQueue::dropRoot() {
  Entry* const heap = heap_.data();
  const size_t last = heap_.size() - 1;
  size_t hole = 0;
  for (size_t child = 1; child < last; child = 4 * hole + 1) {
    size_t least = 0;
    if (child + 4 <= last) {
      const size_t left = child + static_cast<size_t>(heap[child + 1] < heap[child]);
      const size_t right = child + 2 + static_cast<size_t>(heap[child + 3] < heap[child + 2]);
      least = left + (right - left) * static_cast<size_t>(heap[right] < heap[left]);
    } else {
      least = std::min_element(heap + child, heap + last) - heap;
    }
    heap[hole] = heap[least];
    hole = least;
  }
  siftUp(hole, heap[last]);
  heap_.pop_back();
}

// Turns a full heap into a pile.
void HeapQueue::spill() {
  floors_.push_back(heap_[0]);
  piles_.push_back({context_.scratch<Entry>(heap_.size()), heap_.size()});
  std::copy(heap_.begin(), heap_.end(), piles_.back().entries.begin());
  heap_.clear();
}

bool HeapQueue::refill() {
  if (piles_.empty()) return false;
  while (piles_.back().size > kLargestRefill) divideLastPile();
  for (const Entry& entry : piles_.back().entries.span().first(piles_.back().size)) {
    prefetch(&keys_[entry.cell], 0);
    heap_.push_back(entry);
    siftUp(heap_.size() - 1, entry);
  }
  piles_.pop_back();
  floors_.pop_back();
  return true;
}

// No two entries are equal, so neither part is empty.
void HeapQueue::divideLastPile() {
  Pile& whole = piles_.back();
  std::array<Entry, 15> samples{};
  for (size_t place = 0; place < samples.size(); ++place)
    samples[place] = whole.entries[place * (whole.size / samples.size())];
  std::sort(samples.begin(), samples.end());
  const Entry pivot = samples[samples.size() / 2];

  Pile early{context_.scratch<Entry>(whole.size)};
  Entry* nextEarly = early.entries.data();
  Entry* nextLate = whole.entries.data();
  for (const Entry entry : whole.entries.span().first(whole.size)) {
    const auto isEarly = static_cast<size_t>(entry < pivot);
    *nextEarly = *nextLate = entry;
    nextEarly += isEarly;
    nextLate += 1 - isEarly;
  }
  early.size = nextEarly - early.entries.data();
  whole.size -= early.size;
  piles_.push_back(std::move(early));
  floors_.insert(floors_.end() - 1, pivot);
}

}  // namespace islets
