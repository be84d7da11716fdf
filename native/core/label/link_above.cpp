// Most runs touch exactly one run above, and copy its parent with no search and no branch. Two rarer events
// remain: a run that touches nothing is a root, and a run that bridges a gap in the row above unites the runs
// on either side. Additions find all three for 64 pixels at once, since a carry ripples along a stretch of
// set bits and lands just past its end. The drawings show pixels in order, so carries travel to the right.

#include "core/label/link_above.h"

#include <numeric>

#include "core/simd/run_lists.h"
#include "core/support/union_find.h"

namespace islets {
namespace {

enum class Touch : uint8_t { kFaces, kFacesAndCorners, kEqualFaces };

// How many bits of a word to list at once, in a block that averages up to so many runs in an occupied word.
// Too few cost a mispredicted branch, and too many are work thrown away.
struct Density {
  uint32_t mostRunsInWord;
  size_t bitsAtOnce;
};
constexpr Density kSparse{.mostRunsInWord = 2, .bitsAtOnce = 3};
constexpr Density kModerate{.mostRunsInWord = 5, .bitsAtOnce = 6};
// Noise averages 16 at most. Only a regular texture, such as hatching, packs runs more tightly than this.
constexpr Density kDense{.mostRunsInWord = 18, .bitsAtOnce = 10};
// The same for roots and unions, of which a word has few.
constexpr size_t kRareBitsAtOnce = 2;

template <Touch kTouch, class Runs>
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

    pointAtRunsAbove(above, here.rank[count] - here.rank[0]);
    for (const uint32_t run : runsAt(roots_, here, listed_)) parent_[run] = run;
    // In order, so that the run above has taken its own parent by then.
    ISLETS_UNROLL
    for (size_t run = firstRun; run < nextRun_; ++run) parent_[run] = parent_[parent_[run]];
    uniteRuns(here, above);
  }

 private:
  static constexpr bool kDiagonals = kTouch == Touch::kFacesAndCorners;
  static constexpr bool kRunsAbut = kTouch == Touch::kEqualFaces;
  // One for each run in the word, and one for a root that ended just before it.
  static constexpr size_t kMostContactsInWord = kWordBits / 2 + 1;
  static_assert(kMostContactsInWord <= Strip::kSpareRuns && kMostRubbishRuns <= Strip::kSpareRuns);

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

  // The pixels that are joined to one in the row above.
  ISLETS_INLINE static uint64_t touching(Rows here, Rows above, size_t word) {
    if constexpr (kRunsAbut) return here.joinsUp[word];
    const uint64_t* mask = above.mask + word;
    return here.mask[word] & (kDiagonals ? leftNeighbours(mask) | *mask | rightNeighbours(mask) : *mask);
  }

  // One bit a run: its first pixel that touches a run above. A root's is the pixel after its last or, where
  // that could be the next run's, its last. Adding a run's start sends a carry along the pixels that touch
  // nothing, and it lands on that bit.
  //
  //   above      ....##..#.......
  //   here       ..#######..###..
  //   touches    ....##..#.......
  //   passed     ..##..##...###..   here, but not touching
  //   starts     ..#........#....
  //   sum        ....#.##......#.   passed + starts
  //   contacts   ....#.........#.   where a carry landed
  //   roots      ..............#.   contacts that touch nothing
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
  //
  //   above      aabbaabaa
  //   here       .aaaaaaa.
  //   joinsUp    .#..##.#.
  //   contacts   .#.......
  //   unions     ....#..#.   joined to the start of a run above, and not the first contact
  ISLETS_INLINE void findLaterContacts(Rows here, Rows above, size_t count) {
    unions_.fill(count,
                 [&](size_t word) { return here.joinsUp[word] & above.starts[word] & ~contacts_[word]; });
  }

  // The start of each run above whose gap to the previous one is spanned by a run here. A carry sets out from
  // the gap's first pixel, and reaches the next run above only if the run here lasts that long.
  //
  //   above      ##...##..#..##
  //   here       .#####..###...
  //   spanned    ..###...#.#...   here, under a gap
  //   gapStarts  ..#.......#...   spanned, just after a run above
  //   sum        .....#..#..#..   spanned + gapStarts
  //   gapEnds    .....#........   where a carry landed on the start of a run above
  //
  // Without diagonals, the run here must also reach under the runs at both ends of the gap.
  ISLETS_INLINE void findBridges(Rows here, Rows above, Rows twoAbove, size_t count) {
    alongGaps_.add(count, [&](size_t word) {
      const uint64_t spanned = here.mask[word] & ~above.mask[word];
      const uint64_t gapStarts = spanned & leftNeighbours(above.mask + word);
      return LongAddition::Terms{spanned, kDiagonals ? gapStarts : gapStarts & ~here.starts[word]};
    });
    unions_.fill(count, [&](size_t word) {
      const uint64_t gapEnds =
          alongGaps_[word] & above.starts[word] & (kDiagonals ? kAllBits : here.mask[word]);
      return gapEnds & ~bridgedAlready(above.mask[word], twoAbove.mask[word]);
    });
  }

  // Set at the end of a one-pixel gap that the row before has bridged. Dithering is full of these. A gap that
  // straddles two words is missed, which only costs a needless union.
  //
  //              faces   with diagonals
  //   twoAbove    ###         .#.
  //   above       #.#         #.#
  //   result      ..#         ..#
  ISLETS_INLINE static uint64_t bridgedAlready(uint64_t above, uint64_t twoAbove) {
    const uint64_t gapIsOnePixel = above << 2;
    const uint64_t gapIsCovered = twoAbove << 1;
    const uint64_t sidesAreCovered = kDiagonals ? kAllBits : twoAbove & twoAbove << 2;
    return gapIsOnePixel & gapIsCovered & sidesAreCovered;
  }

  // Gives each of the block's runs the run above its contact as parent. What a root gets is rubbish.
  ISLETS_INLINE void pointAtRunsAbove(Rows above, uint32_t runs) {
    const uint32_t words = contacts_.occupiedCount();
    if (runs <= kSparse.mostRunsInWord * words) {
      listRunsAbove<kSparse.bitsAtOnce>(above);
    } else if (runs <= kModerate.mostRunsInWord * words) {
      listRunsAbove<kModerate.bitsAtOnce>(above);
    } else if (kRunsAbut || runs <= kDense.mostRunsInWord * words) {
      listRunsAbove<kDense.bitsAtOnce>(above);
    } else {
      listRunsAbove<kDense.bitsAtOnce, /*kMayBeRegular=*/true>(above);
    }
  }

  template <size_t kAtOnce, bool kMayBeRegular = false>
  ISLETS_INLINE void listRunsAbove(Rows above) {
    uint32_t* out = parent_ + nextRun_;
    contacts_.forEachOccupied([&](size_t word, uint64_t contacts) {
      // With diagonals, the run that starts one pixel to the right is within reach too.
      const uint64_t starts = kDiagonals ? rightNeighbours(above.starts + word) : above.starts[word];
      const uint32_t rank = above.rank[word] + (kDiagonals ? above.starts[word] & 1 : 0);
      if (kMayBeRegular && alternate(contacts, starts)) {
        std::iota(out, out + kMostContactsInWord, runAtLowestBit(contacts, starts, rank));
        out += countBits(contacts);
      } else {
        out = Runs::template append<kAtOnce>(contacts, starts, rank, out);
      }
    });
    nextRun_ = out - parent_;
  }

  // Whether exactly one start follows each contact up to the next, so that they touch consecutive runs.
  // A carry sets out just after each contact, and crosses the unmarked pixels to the next mark.
  //
  //   contacts   .#...#...#..
  //   starts     ...#...#...#
  //   marks      .#.#.#.#.#.#
  //   nextMarks  ...#...#...#   where a carry landed
  //   between    ..########..   here, nextMarks must be the starts
  ISLETS_INLINE static bool alternate(uint64_t contacts, uint64_t starts) {
    const uint64_t marks = contacts | starts;
    const uint64_t afterContacts = contacts << 1;
    const uint64_t nextMarks = (~marks + afterContacts) & marks;
    const uint64_t between = ~throughLowestBit(contacts) & throughHighestBit(contacts);
    return (nextMarks & between) == (starts & between);
  }

  ISLETS_INLINE void uniteRuns(Rows here, Rows above) {
    const UnionFind sets(parent_);
    const std::span<const uint32_t> runsAbove = runsAt(unions_, above, listed_);
    if constexpr (kRunsAbut) {
      const uint32_t* runHere = runsAt(unions_, here, listed_ + runsAbove.size()).data();
      for (const uint32_t run : runsAbove) sets.unite(*runHere++, run);
    } else {
      // The runs on either side of a gap have consecutive numbers.
      for (const uint32_t run : runsAbove) sets.unite(run - 1, run);
    }
  }

  ISLETS_INLINE static std::span<const uint32_t> runsAt(const WordBlock& block, Rows rows, uint32_t* out) {
    uint32_t* end = out;
    block.forEachOccupied([&](size_t word, uint64_t bits) {
      end = Runs::template append<kRareBitsAtOnce>(bits, rows.starts[word], rows.rank[word], end);
    });
    return {out, end};
  }

  const Strip& strip_;
  uint32_t* parent_;
  size_t nextRun_ = 1;
  LongAddition alongRuns_;
  LongAddition alongGaps_;
  WordBlock contacts_;
  WordBlock roots_;
  WordBlock unions_;
  // Room for two lists, each with a run for every pixel.
  uint32_t listed_[2 * kBlockWords * kWordBits + kMostRubbishRuns];
};

template <Touch kTouch>
void linkAllBlocks(const Context& context, const Strip& strip) {
  runWithRunLists(context.kernel, [&]<class Runs>(Runs) {
    AboveLinker<kTouch, Runs> linker(strip);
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
