#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

#include "core/label/strip.h"

namespace islets {

// Turns a strip's bits back into runs with coordinates.
class RunReader {
 public:
  RunReader(const Context& context, const Strip& strip) : context_(context), strip_(strip) {}

  // Calls visit(RunList) in raster order. A very long run may come in pieces.
  template <class Visit>
  ISLETS_INLINE void forEachList(Visit visit) {
    strip_.forEachRow([&](const Strip::Row& row) {
      context_.throwIfCancelled();
      if (strip_.rank()[row.word] == strip_.rank()[row.word + strip_.rowWords()]) return;
      for (size_t word = 0; word < strip_.rowWords(); word += kBlockWords) visit(readBlock(row, word));
    });
  }

  // Calls visit(label, index of the first pixel) for at least one run of each of the strip's components.
  template <class Visit>
  ISLETS_INLINE void sampleStarts(Visit visit) {
    uint32_t highestSeen = 0;
    strip_.forEachRow([&](const Strip::Row& row) {
      context_.throwIfCancelled();
      for (size_t word = 0; word < strip_.rowWords(); word += kBlockWords) {
        const uint32_t* rank = strip_.rank() + row.word + word;
        const std::span<const uint32_t> labels(strip_.runLabels() + *rank + 1, rank[wordsFrom(word)] - *rank);
        // Components are numbered in order of their first runs.
        const uint32_t highestBefore = highestSeen;
        for (const uint32_t label : labels) highestSeen = std::max(highestSeen, label);
        if (highestSeen == highestBefore) continue;
        const uint64_t* starts = strip_.starts() + row.word + word;
        list(wordsFrom(word), firsts_, [=](size_t at) { return starts[at]; });
        const auto firstPixel = static_cast<uint32_t>(row.pixel + word * kWordBits);
        const size_t count = labels.size();
        ISLETS_UNROLL
        for (size_t run = 0; run < count; ++run) visit(labels[run], firstPixel + firsts_[run]);
      }
    });
  }

 private:
  using Position = uint16_t;  // Within a block.
  static constexpr size_t kByteBits = 8;
  // Up to this many bits of a word are quicker to list one by one than through the table.
  static constexpr size_t kFewBits = 4;
  // Room for the block's two ends, and for the rubbish that listing writes past the last position.
  static constexpr size_t kSparePositions = 2 * kByteBits;
  static constexpr size_t kMostPositions = kBlockWords * kWordBits + kSparePositions;

  // For each byte, where its set bits are.
  static constexpr auto kPositions = [] {
    std::array<std::array<Position, kByteBits>, 256> table{};
    for (unsigned byte = 0; byte < 256; ++byte) {
      for (unsigned rest = byte, count = 0; rest != 0; rest &= rest - 1) {
        table[byte][count++] = static_cast<Position>(std::countr_zero(rest));
      }
    }
    return table;
  }();

  size_t wordsFrom(size_t word) const { return std::min(kBlockWords, strip_.rowWords() - word); }

  // Writes the positions of a block's set bits, and returns their number.
  template <class BitsOf>
  ISLETS_INLINE size_t list(size_t words, Position* positions, BitsOf bitsOf) {
    Position* end = positions;
    block_.fill(words, bitsOf);
    block_.forEachOccupied([&](size_t word, uint64_t bits) {
      const size_t x = word * kWordBits;
      if (countBits(bits) <= kFewBits) {
        end = appendSetBits<kFewBits>(
            bits, end, [x](uint64_t rest) { return static_cast<Position>(x + lowestBit(rest)); });
        return;
      }
      // A byte's whole entry is copied, and the next overwrites what was not needed.
      for (size_t group = 0; group < kWordBits; group += kByteBits) {
        const size_t byte = bits >> group & 0xff;
        std::array<Position, kByteBits> found = kPositions[byte];
        for (Position& position : found) position += static_cast<Position>(x + group);
        std::memcpy(end, found.data(), sizeof found);
        end += countBits(byte);
      }
    });
    return end - positions;
  }

  // A run is given by its first pixel and its stop, the pixel after its last.
  //
  //   values   .aaabb..a.
  //   starts   .#..#...#.
  //   stops    ....#.#..#   after foreground, and either background or a start
  //   edges    .#....#.##   where the mask changes: all starts and stops, if runs cannot abut
  ISLETS_INLINE RunList readBlock(const Strip::Row& row, size_t firstWord) {
    const size_t words = wordsFrom(firstWord);
    const uint64_t* mask = strip_.mask() + row.word + firstWord;
    const uint64_t* starts = strip_.starts() + row.word + firstWord;
    // 1 if the first pixel continues a run of the previous block. That piece begins at position 0.
    const size_t carriedIn = *mask & ~*starts & 1;
    // A run that ended with the previous block has its stop here, and was visited there.
    const size_t followsForeground = mask[-1] >> (kWordBits - 1);
    const size_t stale = followsForeground & ~carriedIn;
    const uint32_t* labels = strip_.runLabels() + strip_.rank()[row.word + firstWord] + 1 - carriedIn;
    const auto x = static_cast<uint32_t>(firstWord * kWordBits);
    const auto blockEnd = static_cast<Position>(words * kWordBits);
    firsts_[0] = 0;

    if (!strip_.runsCanAbut()) {
      // Starts and stops alternate, so they can be listed together.
      const auto edgesAt = [=](size_t at) { return leftNeighbours(mask + at) ^ mask[at]; };
      const size_t count = carriedIn + list(words, firsts_ + carriedIn, edgesAt);
      firsts_[count] = blockEnd;
      return {labels, firsts_ + stale, (count - stale + 1) / 2, x, row.y, row.z};
    }
    const size_t count = carriedIn + list(words, firsts_ + carriedIn, [=](size_t at) { return starts[at]; });
    const auto stopsAt = [=](size_t at) { return leftNeighbours(mask + at) & (~mask[at] | starts[at]); };
    stops_[list(words, stops_, stopsAt)] = blockEnd;
    for (size_t run = 0; run < count; ++run) {
      edges_[2 * run] = firsts_[run];
      edges_[2 * run + 1] = stops_[stale + run];
    }
    return {labels, edges_, count, x, row.y, row.z};
  }

  const Context& context_;
  const Strip& strip_;
  WordBlock block_;
  Position firsts_[kMostPositions];
  Position stops_[kMostPositions];
  Position edges_[2 * kMostPositions];
};

}  // namespace islets
