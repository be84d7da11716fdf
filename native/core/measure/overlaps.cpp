#include "core/measure/overlaps.h"

#include <array>
#include <utility>

#include "core/label/recount.h"
#include "core/support/hash_index.h"

namespace islets::measure {
namespace {

// Adds up the area of each pair. Most labels have one partner, so a pair is kept with whichever of its labels
// has none yet, and only the rest are hashed.
class PairAreas {
 public:
  PairAreas(const Context& context, size_t labelsA, size_t labelsB)
      : firstOfA_(labelsA), firstOfB_(labelsB), index_(context) {}

  void add(const Overlap& part) {
    if (firstOfA_[part.a].take(part.b, part.area) || firstOfB_[part.b].take(part.a, part.area)) return;
    const uint32_t row =
        index_.numberOf(keyOf(part), [this](uint32_t known) { return keyOf(others_[known]); });
    if (row == others_.size()) return others_.push_back(part);
    others_[row].area += part.area;
  }

  std::vector<Overlap> list() && {
    for (uint32_t a = 1; a < firstOfA_.size(); ++a) {
      if (firstOfA_[a].label != 0) others_.push_back({a, firstOfA_[a].label, firstOfA_[a].area});
    }
    for (uint32_t b = 1; b < firstOfB_.size(); ++b) {
      if (firstOfB_[b].label != 0) others_.push_back({firstOfB_[b].label, b, firstOfB_[b].area});
    }
    return std::move(others_);
  }

 private:
  struct Partner {
    uint32_t label = 0;
    uint32_t area = 0;

    // False if the place is another's.
    bool take(uint32_t candidate, uint32_t pixels) {
      label = label == 0 ? candidate : label;
      if (label != candidate) return false;
      area += pixels;
      return true;
    }
  };

  static uint64_t keyOf(const Overlap& pair) { return uint64_t{pair.a} << 32 | pair.b; }

  std::vector<Partner> firstOfA_;
  std::vector<Partner> firstOfB_;
  HashIndex index_;
  std::vector<Overlap> others_;
};

// A counting sort, which keeps the order of equals.
void sortByLabel(const Context& context, std::vector<Overlap>& pairs, uint32_t Overlap::*side,
                 size_t labels) {
  std::vector<uint32_t> places(labels);
  for (const Overlap& pair : pairs) ++places[pair.*side];
  uint32_t total = 0;
  for (uint32_t& place : places) total += std::exchange(place, total);
  std::vector<Overlap> sorted(pairs.size());
  for (const Overlap& pair : pairs) {
    context.throwIfCancelled();
    sorted[places[pair.*side]++] = pair;
  }
  pairs = std::move(sorted);
}

}  // namespace

Overlaps findOverlaps(const Context& context, const LabelImage& a, const LabelImage& b) {
  Overlaps found{{}, std::vector<uint32_t>(size_t{a.count} + 1), std::vector<uint32_t>(size_t{b.count} + 1)};
  PairAreas areas(context, found.areasA.size(), found.areasB.size());
  const std::array images{ImageView::of(a.labels.data(), a.shape), ImageView::of(b.labels.data(), b.shape)};
  RunBlock block(context, images);
  block.readEach(0, a.labels.size(), [&] {
    std::array<uint32_t, RunBlock::kMostPixels> inA;
    std::array<uint32_t, RunBlock::kMostPixels> inB;
    std::array<Overlap, RunBlock::kMostPixels> shared;
    readRunLabels(block, a.labels.data(), a.count, inA.data());
    readRunLabels(block, b.labels.data(), b.count, inB.data());
    const uint16_t* const starts = block.starts();
    size_t count = 0;
    for (size_t run = 0; run < block.runCount(); ++run) {
      const Overlap part{inA[run], inB[run], static_cast<uint32_t>(starts[run + 1] - starts[run])};
      found.areasA[part.a] += part.area;
      found.areasB[part.b] += part.area;
      shared[count] = part;
      count += static_cast<size_t>(part.a != 0) & static_cast<size_t>(part.b != 0);
    }
    for (const Overlap& part : std::span(shared).first(count)) areas.add(part);
  });
  found.pairs = std::move(areas).list();
  sortByLabel(context, found.pairs, &Overlap::b, found.areasB.size());
  sortByLabel(context, found.pairs, &Overlap::a, found.areasA.size());
  return found;
}

}  // namespace islets::measure
