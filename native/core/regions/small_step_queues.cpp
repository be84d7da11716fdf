#include "core/regions/small_step_queues.h"

#include <bit>
#include <numeric>

namespace islets {

DialQueue::DialQueue(Scratch<double> keys, double longestStep)
    : keys_(std::move(keys)),
      lastPlace_(std::bit_ceil(static_cast<size_t>(longestStep) + 2) - 1),
      ring_(lastPlace_ + 1),
      isWaiting_(lastPlace_ + 1) {}

bool DialQueue::nextBatch() {
  for (batch_.clear(), next_ = 0; batch_.empty();) {
    auto waiting = std::find(isWaiting_.begin() + static_cast<ptrdiff_t>(place_), isWaiting_.end(), 1);
    if (waiting == isWaiting_.end()) waiting = std::find(isWaiting_.begin(), isWaiting_.end(), 1);
    if (waiting == isWaiting_.end()) return false;
    *waiting = 0;
    place_ = static_cast<size_t>(waiting - isWaiting_.begin());

    // Drops the offers that have been bettered, without a branch.
    Batch& offers = ring_[place_];
    size_t count = 0;
    for (const HeapQueue::Taken offer : offers) {
      offers[count] = offer;
      count += static_cast<size_t>(keys_[offer.cell] == offer.key);
    }
    offers.resize(count);
    sortIntoBatch(offers);
    offers.clear();
  }
  return true;
}

// A stable sort. One counting pass on the keys' fractions leaves hardly any of them out of order.
void DialQueue::sortIntoBatch(const Batch& offers) {
  if (offers.empty()) return;
  const size_t slots = std::bit_ceil(offers.size());
  const auto whole = static_cast<double>(static_cast<int64_t>(offers[0].key));
  const auto slotOf = [=](double key) {
    return static_cast<uint32_t>((key - whole) * static_cast<double>(slots));
  };
  starts_.assign(slots + 1, 0);
  for (const HeapQueue::Taken& offer : offers) ++starts_[slotOf(offer.key) + 1];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  batch_.resize(offers.size());
  for (const HeapQueue::Taken& offer : offers) batch_[starts_[slotOf(offer.key)]++] = offer;

  size_t movesLeft = 8 * batch_.size();
  for (size_t sorted = 1; sorted < batch_.size() && movesLeft > 0; ++sorted) {
    for (size_t at = sorted; at > 0 && batch_[at].key < batch_[at - 1].key && movesLeft > 0;
         --at, --movesLeft)
      std::swap(batch_[at], batch_[at - 1]);
  }
  if (movesLeft == 0)
    std::stable_sort(batch_.begin(), batch_.end(),
                     [](HeapQueue::Taken a, HeapQueue::Taken b) { return a.key < b.key; });
}

}  // namespace islets
