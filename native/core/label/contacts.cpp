#include "core/label/contacts.h"

namespace islets {
namespace {

constexpr size_t kAtOnce = 4;

}  // namespace

ContactFinder::ContactFinder(const Context& context, const Join& join)
    : kernel_(context.kernel),
      join_(join),
      pairs_(context.scratch<RunPair>(Strip::kBlockWords * kWordBits + kAtOnce)) {}

std::span<RunPair> ContactFinder::find(const Overlap& overlap, const Neighbourhood::Step& step) {
  const size_t count = runOn(kernel_, [&] { return listCandidates(overlap, step); });
  if (count == 0) return {};
  if (join_.comparesValues()) keepJoined(overlap, count);
  return runOn(kernel_, [&] { return listPairs(overlap, count); });
}

ISLETS_INLINE size_t ContactFinder::listCandidates(const Overlap& overlap, const Neighbourhood::Step& step) {
  const size_t wordCount = overlap.wordCount;
  const uint64_t* mask = overlap.strip.mask() + overlap.firstWord;
  const uint64_t* starts = overlap.strip.starts() + overlap.firstWord;
  const ShiftedWords otherMask(overlap.other.mask(), overlap.otherBit);
  const ShiftedWords otherStarts(overlap.other.starts(), overlap.otherBit);

  uint64_t found[Strip::kBlockWords];
  uint64_t anyFound = 0;
  const auto findWhere = [&](auto candidates) {
    for (size_t word = 0; word < wordCount; ++word) anyFound |= found[word] = candidates(word);
  };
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
  if (anyFound == 0) return 0;
  found[0] &= overlap.firstWordBits;
  found[wordCount - 1] &= overlap.lastWordBits;

  size_t count = 0;
  for (uint32_t word = 0; word < wordCount; ++word) {
    words_[count] = word;
    bits_[count] = found[word];
    count += found[word] != 0;
  }
  return count;
}

void ContactFinder::keepJoined(const Overlap& overlap, size_t count) {
  uint32_t pixels[Strip::kBlockWords];
  uint64_t joins[Strip::kBlockWords];
  for (size_t i = 0; i < count; ++i) pixels[i] = overlap.strip.firstPixels()[overlap.firstWord + words_[i]];
  join_.compare(kernel_, {pixels, count}, overlap.pixelDistance, joins);
  for (size_t i = 0; i < count; ++i) bits_[i] &= joins[i];
  if (join_.isTransitive()) return;

  // Of a stretch of contacts between the same two runs, the first will do.
  const ShiftedWords otherStarts(overlap.other.starts(), overlap.otherBit);
  for (size_t i = 0; i < count; ++i) {
    bits_[i] &=
        ~(bits_[i] << 1) | overlap.strip.starts()[overlap.firstWord + words_[i]] | otherStarts[words_[i]];
  }
}

ISLETS_INLINE std::span<RunPair> ContactFinder::listPairs(const Overlap& overlap, size_t count) {
  const uint64_t* allStarts = overlap.strip.starts() + overlap.firstWord;
  const uint32_t* allRanks = overlap.strip.rank() + overlap.firstWord;
  const ShiftedWords shiftedStarts(overlap.other.starts(), overlap.otherBit);
  const uint64_t* alignedStarts = overlap.other.starts() + (overlap.otherBit >> 6);
  const uint32_t* alignedRanks = overlap.other.rank() + (overlap.otherBit >> 6);
  const uint64_t shiftedOut = (uint64_t{1} << (overlap.otherBit & 63)) - 1;

  RunPair* end = pairs_.data();
  for (size_t i = 0; i < count; ++i) {
    const size_t word = words_[i];
    const uint64_t starts = allStarts[word];
    const uint32_t rank = allRanks[word];
    const uint64_t otherStarts = shiftedStarts[word];
    const uint32_t otherRank = alignedRanks[word] + countBits(alignedStarts[word] & shiftedOut);
    end = appendSetBits<kAtOnce>(bits_[i], end, [=](uint64_t bits) {
      const uint64_t sofar = throughLowestBit(bits);
      return RunPair{rank + countBits(starts & sofar), otherRank + countBits(otherStarts & sofar)};
    });
  }
  return {pairs_.data(), end};
}

}  // namespace islets
