#include "core/label/contacts.h"

namespace islets {
namespace {

// How many of a word's contacts are listed between one branch and the next.
constexpr size_t kPairsAtOnce = 4;

// The contacts that others imply, by way of joins along y or z: what runs do along x.
// A step of no distance along the axis repeats the contact before it, if both pixels are joined that way.
// Any other step has a twin, which finds the contact if either pixel is joined towards the other.
class ImpliedContacts {
 public:
  // Where nothing is implied, any plane serves to read from.
  ISLETS_INLINE ImpliedContacts(const Overlap& overlap, bool applies, Strip::AxisJoins ours,
                                Strip::AxisJoins theirs, int32_t distance)
      : applies_(applies && ours.before != nullptr && theirs.before != nullptr ? kAllBits : 0),
        oneSuffices_(distance != 0 ? kAllBits : 0),
        here_((!applies_      ? overlap.strip.mask()
               : distance > 0 ? ours.after
                              : ours.before) +
              overlap.firstWord),
        there_(!applies_      ? overlap.other.mask()
               : distance < 0 ? theirs.after
                              : theirs.before,
               overlap.otherBit) {}

  ISLETS_INLINE uint64_t operator[](size_t word) const {
    const uint64_t here = here_[word];
    const uint64_t there = there_[word];
    return applies_ & ((here & there) | (oneSuffices_ & (here | there)));
  }

 private:
  uint64_t applies_;
  uint64_t oneSuffices_;
  const uint64_t* here_;
  ShiftedWords there_;
};

// Whether the strip's own plane says which of this step's pixels join.
bool isMarked(const Overlap& overlap, Offset step) {
  return overlap.isInterior && step == Offset{0, 0, -1} && overlap.strip.joinsInZ().before != nullptr;
}

}  // namespace

ContactFinder::ContactFinder(const Context& context, const Join& join)
    : kernel_(context.kernel),
      join_(join),
      pairs_(context.scratch<RunPair>(kBlockWords * kWordBits + kPairsAtOnce)) {}

// The other strip is read shifted by the step, so that a pixel and its neighbour have the same bit.
ISLETS_INLINE void ContactFinder::findCandidates(const Overlap& overlap, const Neighbourhood::Step& step) {
  const uint64_t* mask = overlap.strip.mask() + overlap.firstWord;
  const uint64_t* starts = overlap.strip.starts() + overlap.firstWord;
  const ShiftedWords otherMask(overlap.other.mask(), overlap.otherBit);
  const ShiftedWords otherStarts(overlap.other.starts(), overlap.otherBit);

  const ImpliedContacts byY(overlap, step.offset.y == 0 || step.hasNearerTwin[1], overlap.strip.joinsInY(),
                            overlap.other.joinsInY(), step.offset.y);
  const ImpliedContacts byZ(overlap, overlap.isInterior && step.hasNearerTwin[2], overlap.strip.joinsInZ(),
                            overlap.other.joinsInZ(), step.offset.z);

  const auto findWhere = [&](auto candidates) {
    contacts_.fill(overlap.wordCount,
                   [&](size_t word) { return candidates(word) & ~byY[word] & ~byZ[word]; });
  };
  if (!join_.isTransitive()) {
    // Values drift along a run, so any pixel of an overlap may be the one that joins.
    contacts_.fill(overlap.wordCount, [&](size_t word) { return mask[word] & otherMask[word]; });
  } else if (isMarked(overlap, step.offset)) {
    const uint64_t* joins = overlap.strip.joinsInZ().before + overlap.firstWord;
    findWhere([&](size_t word) { return mask[word] & joins[word] & (starts[word] | otherStarts[word]); });
  } else if (!step.hasNearerTwin[0]) {
    // Two runs overlap exactly where one starts inside the other.
    //
    //   other      ..####..####
    //   ours       ####...###..
    //   contacts   ..#.....#...
    findWhere(
        [&](size_t word) { return (starts[word] & otherMask[word]) | (mask[word] & otherStarts[word]); });
  } else if (step.offset.x > 0) {
    // The twin, a pixel shorter in x, finds every overlap but that of our last pixel with their first.
    //
    //   other      ...###..####
    //   ours       ####...###..
    //   contacts   ...#........
    findWhere([&](size_t word) { return overlap.strip.ends(overlap.firstWord + word) & otherStarts[word]; });
  } else {
    // The mirror image: our first pixel with their last.
    const ShiftedWords nextMask(overlap.other.mask(), overlap.otherBit + 1);
    const ShiftedWords nextStarts(overlap.other.starts(), overlap.otherBit + 1);
    findWhere([&](size_t word) {
      const uint64_t startsOnOther = starts[word] & otherMask[word];
      const uint64_t otherStopsNext = ~nextMask[word] | nextStarts[word];
      return startsOnOther & otherStopsNext;
    });
  }
  contacts_.narrow(0, overlap.firstWordBits);
  contacts_.narrow(overlap.wordCount - 1, overlap.lastWordBits);
}

// Of a stretch of contacts between the same two runs, the first will do.
//
//   contacts      .####.###
//   either start  #..#.....
//   kept          .#.#..#..
ISLETS_INLINE void ContactFinder::dropRepeats(const Overlap& overlap) {
  const uint64_t* starts = overlap.strip.starts() + overlap.firstWord;
  const ShiftedWords otherStarts(overlap.other.starts(), overlap.otherBit);
  contacts_.narrowEach([&](size_t word, uint64_t bits) {
    const uint64_t followsContact = bits << 1;
    return ~followsContact | starts[word] | otherStarts[word];
  });
}

// A pixel's run is its word's rank plus the starts up to it. Ranks are kept for whole words, so that of a
// shifted word also counts the starts that the shift dropped.
ISLETS_INLINE std::span<RunPair> ContactFinder::listPairs(const Overlap& overlap) {
  const uint64_t* allStarts = overlap.strip.starts() + overlap.firstWord;
  const uint32_t* allRanks = overlap.strip.rank() + overlap.firstWord;
  const ShiftedWords shiftedStarts(overlap.other.starts(), overlap.otherBit);
  const uint64_t* alignedStarts = overlap.other.starts() + wordOfBit(overlap.otherBit);
  const uint32_t* alignedRanks = overlap.other.rank() + wordOfBit(overlap.otherBit);
  const uint64_t shiftedOut = (uint64_t{1} << placeInWord(overlap.otherBit)) - 1;

  RunPair* end = pairs_.data();
  contacts_.forEachOccupied([&](size_t word, uint64_t contacts) {
    const uint64_t starts = allStarts[word];
    const uint32_t rank = allRanks[word];
    const uint64_t otherStarts = shiftedStarts[word];
    const uint32_t otherRank = alignedRanks[word] + countBits(alignedStarts[word] & shiftedOut);
    end = appendSetBits<kPairsAtOnce>(contacts, end, [=](uint64_t bits) {
      const uint64_t sofar = throughLowestBit(bits);
      return RunPair{rank + countBits(starts & sofar), otherRank + countBits(otherStarts & sofar)};
    });
  });
  return {pairs_.data(), end};
}

std::span<RunPair> ContactFinder::find(const Overlap& overlap, const Neighbourhood::Step& step) {
  return runOnWidest(kernel_, [&] {
    findCandidates(overlap, step);
    if (join_.comparesValues() && !isMarked(overlap, step.offset)) {
      join_.narrow(kernel_, contacts_, overlap.strip.firstPixels() + overlap.firstWord,
                   overlap.pixelDistance);
    }
    if (!join_.isTransitive()) dropRepeats(overlap);
    return listPairs(overlap);
  });
}

}  // namespace islets
