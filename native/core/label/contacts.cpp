#include "core/label/contacts.h"

namespace islets {
namespace {

constexpr size_t kAtOnce = 4;

}  // namespace

ContactFinder::ContactFinder(const Context& context, const Join& join)
    : kernel_(context.kernel),
      join_(join),
      pairs_(context.scratch<RunPair>(kBlockWords * kWordBits + kAtOnce)) {}

ISLETS_INLINE void ContactFinder::findCandidates(const Overlap& overlap, const Neighbourhood::Step& step) {
  const uint64_t* mask = overlap.strip.mask() + overlap.firstWord;
  const uint64_t* starts = overlap.strip.starts() + overlap.firstWord;
  const ShiftedWords otherMask(overlap.other.mask(), overlap.otherBit);
  const ShiftedWords otherStarts(overlap.other.starts(), overlap.otherBit);

  const auto findWhere = [&](auto candidates) { contacts_.fill(overlap.wordCount, candidates); };
  if (!join_.isTransitive()) {
    findWhere([&](size_t word) { return mask[word] & otherMask[word]; });
  } else if (!step.hasNearerTwin[0]) {
    // Two runs overlap exactly where one starts inside the other.
    findWhere(
        [&](size_t word) { return (starts[word] & otherMask[word]) | (mask[word] & otherStarts[word]); });
  } else if (step.offset.x > 0) {
    findWhere([&](size_t word) { return overlap.strip.ends(overlap.firstWord + word) & otherStarts[word]; });
  } else {
    const ShiftedWords nextMask(overlap.other.mask(), overlap.otherBit + 1);
    const ShiftedWords nextStarts(overlap.other.starts(), overlap.otherBit + 1);
    findWhere(
        [&](size_t word) { return starts[word] & otherMask[word] & (~nextMask[word] | nextStarts[word]); });
  }
  contacts_.narrow(0, overlap.firstWordBits);
  contacts_.narrow(overlap.wordCount - 1, overlap.lastWordBits);
}

// A step of no distance along the axis repeats the contact before it, if both pixels are joined that way.
// Any other step has a twin, which finds the contact if either pixel is joined towards the other.
ISLETS_INLINE void ContactFinder::dropAlongAxis(const Overlap& overlap, Strip::AxisJoins ours,
                                                Strip::AxisJoins theirs, int32_t distance) {
  if (contacts_.isEmpty() || ours.before == nullptr || theirs.before == nullptr) return;
  const uint64_t* here = (distance > 0 ? ours.after : ours.before) + overlap.firstWord;
  const ShiftedWords there(distance < 0 ? theirs.after : theirs.before, overlap.otherBit);
  if (distance == 0) {
    contacts_.fill(overlap.wordCount,
                   [&](size_t word) { return contacts_[word] & ~(here[word] & there[word]); });
  } else {
    contacts_.fill(overlap.wordCount,
                   [&](size_t word) { return contacts_[word] & ~(here[word] | there[word]); });
  }
}

// What runs do along x, for the other axes.
ISLETS_INLINE void ContactFinder::dropImplied(const Overlap& overlap, const Neighbourhood::Step& step) {
  if (overlap.isInterior && step.hasNearerTwin[2]) {
    dropAlongAxis(overlap, overlap.strip.joinsInZ(), overlap.other.joinsInZ(), step.offset.z);
  }
  if (step.offset.y == 0 || step.hasNearerTwin[1]) {
    dropAlongAxis(overlap, overlap.strip.joinsInY(), overlap.other.joinsInY(), step.offset.y);
  }
}

// Of a stretch of contacts between the same two runs, the first will do.
ISLETS_INLINE void ContactFinder::dropRepeats(const Overlap& overlap) {
  const uint64_t* starts = overlap.strip.starts() + overlap.firstWord;
  const ShiftedWords otherStarts(overlap.other.starts(), overlap.otherBit);
  contacts_.narrowEach(
      [&](size_t word, uint64_t bits) { return ~(bits << 1) | starts[word] | otherStarts[word]; });
}

ISLETS_INLINE std::span<RunPair> ContactFinder::listPairs(const Overlap& overlap) {
  const uint64_t* allStarts = overlap.strip.starts() + overlap.firstWord;
  const uint32_t* allRanks = overlap.strip.rank() + overlap.firstWord;
  const ShiftedWords shiftedStarts(overlap.other.starts(), overlap.otherBit);
  const uint64_t* alignedStarts = overlap.other.starts() + (overlap.otherBit >> 6);
  const uint32_t* alignedRanks = overlap.other.rank() + (overlap.otherBit >> 6);
  const uint64_t shiftedOut = (uint64_t{1} << (overlap.otherBit & 63)) - 1;

  RunPair* end = pairs_.data();
  contacts_.forEachOccupied([&](size_t word, uint64_t contacts) {
    const uint64_t starts = allStarts[word];
    const uint32_t rank = allRanks[word];
    const uint64_t otherStarts = shiftedStarts[word];
    const uint32_t otherRank = alignedRanks[word] + countBits(alignedStarts[word] & shiftedOut);
    end = appendSetBits<kAtOnce>(contacts, end, [=](uint64_t bits) {
      const uint64_t sofar = throughLowestBit(bits);
      return RunPair{rank + countBits(starts & sofar), otherRank + countBits(otherStarts & sofar)};
    });
  });
  return {pairs_.data(), end};
}

std::span<RunPair> ContactFinder::find(const Overlap& overlap, const Neighbourhood::Step& step) {
  return runOn(kernel_, [&] {
    findCandidates(overlap, step);
    dropImplied(overlap, step);
    if (join_.comparesValues()) {
      join_.narrow(kernel_, contacts_, overlap.strip.firstPixels() + overlap.firstWord,
                   overlap.pixelDistance);
    }
    if (!join_.isTransitive()) dropRepeats(overlap);
    return listPairs(overlap);
  });
}

}  // namespace islets
