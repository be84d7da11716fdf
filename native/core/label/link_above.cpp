// Most runs touch exactly one run above, and copy its parent with no search and no branch. Two rarer events
// remain: a run that touches nothing is a root, and a run that bridges a gap in the row above unites the runs
// on either side. Additions find all three for 64 pixels at once, since a carry ripples along a stretch of
// set bits and lands just past its end.

#include "core/label/link_above.h"

#include "core/support/union_find.h"

namespace islets {
namespace {

// Rare bits, kept with their words until a block's sweep is over.
class SparseBits {
 public:
  ISLETS_INLINE void add(size_t& count, uint64_t bits, size_t word) {
    bits_[count] = bits;
    words_[count] = word;
    count += bits != 0;
  }

  // Lists the run that starts at or before each bit.
  ISLETS_INLINE std::span<const uint32_t> runs(size_t count, const uint64_t* starts, const uint32_t* rank) {
    uint32_t* end = runs_;
    for (size_t i = 0; i < count; ++i) {
      end = appendSetBits<kAtOnce>(bits_[i], end,
                                   [starts = starts[words_[i]], rank = rank[words_[i]]](uint64_t bits) {
                                     return rank + countBits(starts & throughLowestBit(bits));
                                   });
    }
    return {runs_, end};
  }

 private:
  static constexpr size_t kAtOnce = 3;

  uint64_t bits_[Strip::kBlockWords];
  size_t words_[Strip::kBlockWords];
  uint32_t runs_[Strip::kBlockWords * kWordBits / 2 + kAtOnce];
};

template <bool kDiagonals>
class AboveLinker {
 public:
  explicit AboveLinker(const Strip& strip) : strip_(strip), parent_(strip.runLabels()) {}

  ISLETS_INLINE void linkBlock(size_t begin, size_t end) {
    const size_t firstRun = nextRun_;
    const size_t runs = strip_.rank()[end] - strip_.rank()[begin];
    if (runs <= end - begin) {
      sweep<3>(begin, end);
    } else {
      sweep<8>(begin, end);
    }

    const size_t up = strip_.rowWords();
    for (const uint32_t run : sparse_[0].runs(rootWords_, strip_.starts(), strip_.rank())) parent_[run] = run;
    for (size_t run = firstRun; run < nextRun_; ++run) parent_[run] = parent_[parent_[run]];
    const UnionFind sets(parent_);
    for (const uint32_t run : sparse_[1].runs(bridgeWords_, strip_.starts() - up, strip_.rank() - up)) {
      sets.unite(run - 1, run);
    }
  }

 private:
  // Points each run at a run above that it touches, and notes the roots and the bridges.
  template <size_t kAtOnce>
  ISLETS_INLINE void sweep(size_t begin, size_t end) {
    const size_t up = strip_.rowWords();
    const uint64_t* mask = strip_.mask() + begin;
    const uint64_t* starts = strip_.starts() + begin;
    const uint32_t* rankAbove = strip_.rank() + begin - up;
    uint32_t* out = parent_ + nextRun_;
    uint64_t runCarry = runCarry_;
    uint64_t gapCarry = gapCarry_;
    size_t rootWords = 0;
    size_t bridgeWords = 0;
    for (size_t word = begin; word < end; ++word, ++mask, ++starts, ++rankAbove) {
      const uint64_t here = *mask;
      const uint64_t above = *(mask - up);
      const uint64_t aboveLeft = leftNeighbours(mask - up);
      const uint64_t startsAbove = above & ~aboveLeft;

      // One bit a run: its first pixel with a neighbour above or, failing that, the pixel after its last.
      const uint64_t alone = here & ~(kDiagonals ? above | aboveLeft | rightNeighbours(mask - up) : above);
      const uint64_t firstContacts = addWithCarry(alone, *starts, runCarry) & ~alone;
      sparse_[0].add(rootWords, firstContacts & ~here, word);

      // The start of each run above whose gap to the previous one is spanned by a run here.
      const uint64_t spanned = here & ~above;
      const uint64_t gapStarts = spanned & aboveLeft & (kDiagonals ? kAllBits : ~*starts);
      const uint64_t bridges =
          addWithCarry(spanned, gapStarts, gapCarry) & startsAbove & (kDiagonals ? kAllBits : here);
      sparse_[1].add(bridgeWords, bridges & ~pinholeEnds(above, *(mask - 2 * up)), word);

      // With diagonals, the run that starts one pixel to the right is within reach too.
      const uint64_t startsInReach = kDiagonals ? rightNeighbours(starts - up) : startsAbove;
      const uint32_t runsBefore = *rankAbove + (kDiagonals ? startsAbove & 1 : 0);
      out = appendSetBits<kAtOnce>(firstContacts, out, [=](uint64_t bits) {
        return runsBefore + countBits(startsInReach & throughLowestBit(bits));
      });
    }
    nextRun_ = out - parent_;
    runCarry_ = runCarry;
    gapCarry_ = gapCarry;
    rootWords_ = rootWords;
    bridgeWords_ = bridgeWords;
  }

  // Where a one-pixel gap in `row` ends that the row before it has bridged already. Dithering is full of
  // them.
  ISLETS_INLINE static uint64_t pinholeEnds(uint64_t row, uint64_t before) {
    return row << 2 & before << 1 & (kDiagonals ? kAllBits : before & before << 2);
  }

  const Strip& strip_;
  uint32_t* parent_;
  size_t nextRun_ = 1;
  uint64_t runCarry_ = 0;
  uint64_t gapCarry_ = 0;
  size_t rootWords_ = 0;
  size_t bridgeWords_ = 0;
  SparseBits sparse_[2];
};

template <bool kDiagonals>
void linkAllBlocks(const Context& context, const Strip& strip) {
  runOn(context.kernel, [&] {
    AboveLinker<kDiagonals> linker(strip);
    for (size_t word = 0; word < strip.wordCount(); word += Strip::kBlockWords) {
      context.throwIfCancelled();
      linker.linkBlock(word, std::min(word + Strip::kBlockWords, strip.wordCount()));
    }
  });
}

}  // namespace

void linkAbove(const Context& context, const Strip& strip, bool diagonals) {
  diagonals ? linkAllBlocks<true>(context, strip) : linkAllBlocks<false>(context, strip);
}

}  // namespace islets
