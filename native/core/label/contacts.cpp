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
  } else if (!step.hasNearerTwin) {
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

// Between slices, most contacts only repeat one that is a row away. For the foreground join.
ISLETS_INLINE void ContactFinder::dropDetoured(const Overlap& overlap, int32_t stepY) {
  const auto rowWords = static_cast<int64_t>(overlap.strip.rowWords());
  const uint64_t* ours = overlap.strip.mask() + overlap.firstWord + (stepY > 0 ? rowWords : -rowWords);
  const ShiftedWords theirs(overlap.other.mask() + (stepY < 0 ? rowWords : -rowWords), overlap.otherBit);
  if (stepY == 0) {
    contacts_.fill(overlap.wordCount,
                   [&](size_t word) { return contacts_[word] & ~(ours[word] & theirs[word]); });
  } else {
    contacts_.fill(overlap.wordCount,
                   [&](size_t word) { return contacts_[word] & ~(ours[word] | theirs[word]); });
  }
}

ISLETS_INLINE void ContactFinder::keepJoined(const Overlap& overlap) {
  uint32_t pixels[kBlockWords];
  uint64_t joins[kBlockWords];
  size_t count = 0;
  contacts_.forEachOccupied([&](size_t word, uint64_t) {
    pixels[count++] = overlap.strip.firstPixels()[overlap.firstWord + word];
  });
  join_.compare(kernel_, {pixels, count}, overlap.pixelDistance, joins);
  const uint64_t* next = joins;
  contacts_.forEachOccupied([&](size_t word, uint64_t) { contacts_.narrow(word, *next++); });
  if (join_.isTransitive()) return;

  // Of a stretch of contacts between the same two runs, the first will do.
  const uint64_t* starts = overlap.strip.starts() + overlap.firstWord;
  const ShiftedWords otherStarts(overlap.other.starts(), overlap.otherBit);
  contacts_.forEachOccupied([&](size_t word, uint64_t bits) {
    contacts_.narrow(word, ~(bits << 1) | starts[word] | otherStarts[word]);
  });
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
    if (contacts_.occupiedCount() == 0) return std::span<RunPair>();
    if (join_.comparesValues()) {
      keepJoined(overlap);
    } else if (step.hasDetourInY) {
      dropDetoured(overlap, step.offset.y);
    }
    return listPairs(overlap);
  });
}

}  // namespace islets
