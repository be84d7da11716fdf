// Most runs touch exactly one run above, and copy its parent with no search and no branch. Two rarer events
// remain: a run that touches nothing is a root, and a run that bridges a gap in the row above unites the runs
// on either side. Additions find all three for 64 pixels at once, since a carry ripples along a stretch of
// set bits and lands just past its end.

#include "core/label/link_above.h"

#include <numeric>

#include "core/support/union_find.h"

namespace islets {
namespace {

enum class Touch : uint8_t { kFaces, kFacesAndCorners, kEqualFaces };

template <Touch kTouch>
class AboveLinker {
 public:
  explicit AboveLinker(const Strip& strip) : strip_(strip), parent_(strip.runLabels()) {}

  ISLETS_INLINE void linkBlock(size_t first, size_t count) {
    const Rows here = rowsAt(first, 0);
    const Rows above = rowsAt(first, 1);
    findContacts(here, above, count);
    if constexpr (kRunsAbut) {
      findLaterContacts(here, above, count);
    } else {
      findBridges(here, above, rowsAt(first, 2), count);
    }
    const size_t firstRun = nextRun_;
    if (roots_ == contacts_ && unions_.isEmpty()) {
      // Nothing touches, as in a halftone.
      roots_.forEachOccupied([&](size_t, uint64_t roots) { nextRun_ += countBits(roots); });
      std::iota(parent_ + firstRun, parent_ + nextRun_, static_cast<uint32_t>(firstRun));
      return;
    }

    const uint32_t runs = here.rank[count] - here.rank[0];
    if (runs <= 2 * contacts_.occupiedCount()) {
      pointAtRunsAbove<3>(above);
    } else if (runs <= 5 * contacts_.occupiedCount()) {
      pointAtRunsAbove<6>(above);
    } else if (kRunsAbut || runs <= 18 * contacts_.occupiedCount()) {
      pointAtRunsAbove<10>(above);
    } else {
      // Only a regular texture, such as hatching, packs runs this tightly.
      pointAtRunsAbove<10, true>(above);
    }
    for (const uint32_t run : runsAt(roots_, here, listed_)) parent_[run] = run;
    ISLETS_UNROLL
    for (size_t run = firstRun; run < nextRun_; ++run) parent_[run] = parent_[parent_[run]];
    const UnionFind sets(parent_);
    const std::span<const uint32_t> runsAbove = runsAt(unions_, above, listed_);
    if constexpr (kRunsAbut) {
      const uint32_t* runHere = runsAt(unions_, here, listed_ + runsAbove.size()).data();
      for (const uint32_t run : runsAbove) sets.unite(*runHere++, run);
    } else {
      for (const uint32_t run : runsAbove) sets.unite(run - 1, run);
    }
  }

 private:
  static constexpr bool kDiagonals = kTouch == Touch::kFacesAndCorners;
  static constexpr bool kRunsAbut = kTouch == Touch::kEqualFaces;
  static constexpr size_t kRareBitsAtOnce = 2;
  // One for each run in the word, and one for a root that ended just before it.
  static constexpr size_t kMostContactsInWord = kWordBits / 2 + 1;
  static_assert(kMostContactsInWord <= Strip::kSpareRuns);

  struct Rows {
    const uint64_t* mask;
    const uint64_t* starts;
    const uint32_t* rank;
    const uint64_t* joinsUp;
  };

  ISLETS_INLINE Rows rowsAt(size_t word, size_t rowsUp) const {
    const size_t back = rowsUp * strip_.rowWords();
    return {strip_.mask() + word - back, strip_.starts() + word - back, strip_.rank() + word - back,
            strip_.joinsInY().before + word};
  }

  ISLETS_INLINE static uint64_t touching(Rows here, Rows above, size_t word) {
    if constexpr (kRunsAbut) return here.joinsUp[word];
    const uint64_t* mask = above.mask + word;
    return here.mask[word] & (kDiagonals ? leftNeighbours(mask) | *mask | rightNeighbours(mask) : *mask);
  }

  // One bit a run: its first pixel that touches a run above. A root's is the pixel after its last or, where
  // that could be the next run's, its last.
  ISLETS_INLINE void findContacts(Rows here, Rows above, size_t count) {
    uint64_t touches[kBlockWords];
    uint64_t passed[kBlockWords];
    alongRuns_.add(count, [&](size_t word) {
      const uint64_t notLast = rightNeighbours(here.mask + word) & ~rightNeighbours(here.starts + word);
      touches[word] = touching(here, above, word);
      passed[word] = (kRunsAbut ? notLast : here.mask[word]) & ~touches[word];
      return LongAddition::Terms{passed[word], here.starts[word]};
    });
    contacts_.fill(count, [&](size_t word) { return alongRuns_[word] & ~passed[word]; });
    roots_.fill(count, [&](size_t word) { return contacts_[word] & ~touches[word]; });
  }

  // Runs of other values may lie between those that one run touches, so every later contact is a union.
  ISLETS_INLINE void findLaterContacts(Rows here, Rows above, size_t count) {
    unions_.fill(count,
                 [&](size_t word) { return here.joinsUp[word] & above.starts[word] & ~contacts_[word]; });
  }

  // The start of each run above whose gap to the previous one is spanned by a run here.
  ISLETS_INLINE void findBridges(Rows here, Rows above, Rows twoAbove, size_t count) {
    alongGaps_.add(count, [&](size_t word) {
      const uint64_t spanned = here.mask[word] & ~above.mask[word];
      const uint64_t gapStarts = spanned & leftNeighbours(above.mask + word);
      return LongAddition::Terms{spanned, kDiagonals ? gapStarts : gapStarts & ~here.starts[word]};
    });
    unions_.fill(count, [&](size_t word) {
      const uint64_t gapEnds =
          alongGaps_[word] & above.starts[word] & (kDiagonals ? kAllBits : here.mask[word]);
      // A one-pixel gap may have been bridged from the other side already. Dithering is full of these.
      const uint64_t lid = twoAbove.mask[word];
      return gapEnds & ~(above.mask[word] << 2 & lid << 1 & (kDiagonals ? kAllBits : lid & lid << 2));
    });
  }

  template <size_t kAtOnce, bool kMayBeRegular = false>
  ISLETS_INLINE void pointAtRunsAbove(Rows above) {
    uint32_t* out = parent_ + nextRun_;
    contacts_.forEachOccupied([&](size_t word, uint64_t contacts) {
      // With diagonals, the run that starts one pixel to the right is within reach too.
      const uint64_t starts = kDiagonals ? rightNeighbours(above.starts + word) : above.starts[word];
      const uint32_t rank = above.rank[word] + (kDiagonals ? above.starts[word] & 1 : 0);
      if (kMayBeRegular && alternate(contacts, starts)) {
        std::iota(out, out + kMostContactsInWord, runAtLowestBit(contacts, starts, rank));
        out += countBits(contacts);
      } else {
        out = appendRuns<kAtOnce>(contacts, starts, rank, out);
      }
    });
    nextRun_ = out - parent_;
  }

  // Whether exactly one start follows each contact up to the next, so that they touch consecutive runs.
  ISLETS_INLINE static bool alternate(uint64_t contacts, uint64_t starts) {
    const uint64_t marks = contacts | starts;
    const uint64_t nextMarks = (~marks + (contacts << 1)) & marks;
    const uint64_t between = ~throughLowestBit(contacts) & (kAllBits >> std::countl_zero(contacts));
    return (nextMarks & between) == (starts & between);
  }

  ISLETS_INLINE static std::span<const uint32_t> runsAt(const WordBlock& block, Rows rows, uint32_t* out) {
    uint32_t* end = out;
    block.forEachOccupied([&](size_t word, uint64_t bits) {
      end = appendRuns<kRareBitsAtOnce>(bits, rows.starts[word], rows.rank[word], end);
    });
    return {out, end};
  }

  // The run that starts at or before that bit.
  ISLETS_INLINE static uint32_t runAtLowestBit(uint64_t bits, uint64_t starts, uint32_t rank) {
    return rank + countBits(starts & throughLowestBit(bits));
  }

  template <size_t kAtOnce>
  ISLETS_INLINE static uint32_t* appendRuns(uint64_t bits, uint64_t starts, uint32_t rank, uint32_t* out) {
    return appendSetBits<kAtOnce>(bits, out,
                                  [=](uint64_t rest) { return runAtLowestBit(rest, starts, rank); });
  }

  const Strip& strip_;
  uint32_t* parent_;
  size_t nextRun_ = 1;
  LongAddition alongRuns_;
  LongAddition alongGaps_;
  WordBlock contacts_;
  WordBlock roots_;
  WordBlock unions_;
  uint32_t listed_[2 * kBlockWords * kWordBits + kRareBitsAtOnce];
};

template <Touch kTouch>
void linkAllBlocks(const Context& context, const Strip& strip) {
  runOn(context.kernel, [&] {
    AboveLinker<kTouch> linker(strip);
    for (size_t word = 0; word < strip.wordCount(); word += kBlockWords) {
      context.throwIfCancelled();
      linker.linkBlock(word, std::min(kBlockWords, strip.wordCount() - word));
    }
  });
}

}  // namespace

void linkAbove(const Context& context, const Strip& strip, bool diagonals) {
  if (strip.runsCanAbut()) return linkAllBlocks<Touch::kEqualFaces>(context, strip);
  if (diagonals) return linkAllBlocks<Touch::kFacesAndCorners>(context, strip);
  linkAllBlocks<Touch::kFaces>(context, strip);
}

}  // namespace islets
