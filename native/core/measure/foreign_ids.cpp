#include "core/measure/foreign_ids.h"

#include <bit>
#include <cmath>
#include <string>

#include "core/label/selection.h"
#include "core/support/sort.h"

namespace islets::measure {
namespace {

// Numbers ids in order of first appearance. An open hash table, so that memory follows the number of ids and
// not their size.
class IdTable {
 public:
  uint32_t numberOf(double id, size_t pixel) {
    if (id == 0 || std::isnan(id)) return 0;
    uint32_t& slot = slotOf(id);
    if (slot != 0) return slot;
    if (std::isinf(id) || id != std::floor(id)) {
      throw InputError("ERR_ISLETS_INVALID_VALUE", "Expected every id to be a whole number, but pixel " +
                                                       std::to_string(pixel) + " holds " +
                                                       std::to_string(id));
    }
    const uint32_t number = slot = static_cast<uint32_t>(ids_.size());
    ids_.push_back(id);
    if (2 * ids_.size() > slots_.size()) grow();
    return number;
  }

  // By number, the background first.
  const std::vector<double>& ids() const { return ids_; }

 private:
  uint32_t& slotOf(double id) {
    // A whole number's bits are at the top of a double, and a product only carries bits upwards.
    constexpr uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
    auto hash = std::bit_cast<uint64_t>(id);
    for (int round = 0; round < 2; ++round) hash = (hash ^ hash >> 32) * kGoldenRatio;
    for (size_t place = hash >> 32;; ++place) {
      uint32_t& slot = slots_[place & (slots_.size() - 1)];
      if (slot == 0 || ids_[slot] == id) return slot;
    }
  }

  void grow() {
    slots_.assign(2 * slots_.size(), 0);
    for (uint32_t number = 1; number < ids_.size(); ++number) slotOf(ids_[number]) = number;
  }

  std::vector<double> ids_{0};
  std::vector<uint32_t> slots_ = std::vector<uint32_t>(256);
};

template <class T>
void numberPixels(const Context& context, std::span<const T> ids, IdTable& table,
                  std::span<uint32_t> numbers) {
  constexpr size_t kPixelsBetweenChecks = size_t{1} << 16;
  T previous = 0;
  uint32_t number = 0;
  for (size_t pixel = 0; pixel < ids.size(); ++pixel) {
    if (pixel % kPixelsBetweenChecks == 0) context.throwIfCancelled();
    if (ids[pixel] != previous) number = table.numberOf(previous = ids[pixel], pixel);
    numbers[pixel] = number;
  }
}

}  // namespace

std::vector<double> labelsFromIds(const Context& context, const ImageView& ids, std::span<uint32_t> labels) {
  require(ids.channels == 1 && labels.size() == ids.shape.pixels(), "one id for each pixel");
  IdTable table;
  ids.visit([&](auto samples) { numberPixels(context, samples, table, labels); });

  std::vector<double> sorted = table.ids();
  if (std::is_sorted(sorted.begin() + 1, sorted.end())) return sorted;
  sortUnlessCancelled(context, std::span(sorted).subspan(1));
  std::vector<uint32_t> ranks(sorted.size());
  for (uint32_t rank = 1; rank < sorted.size(); ++rank) {
    context.throwIfCancelled();
    ranks[table.numberOf(sorted[rank], 0)] = rank;
  }
  relabel(context, labels, ranks, labels);
  return sorted;
}

}  // namespace islets::measure
