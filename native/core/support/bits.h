#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

#include "core/support/compiler.h"

namespace islets {

// Rows of pixels as bits: pixel x is bit x % 64 of word x / 64.
inline constexpr size_t kWordBits = 64;
inline constexpr uint64_t kAllBits = ~uint64_t{0};

constexpr size_t wordsFor(size_t bits) { return (bits + kWordBits - 1) / kWordBits; }

// The bits of the last word that belong to a row of this length.
constexpr uint64_t lastWordBits(size_t length) { return kAllBits >> ((kWordBits - length) % kWordBits); }

// Without a branch, for a condition that cannot be predicted.
template <class Unsigned>
ISLETS_INLINE void replaceIf(bool condition, Unsigned& value, Unsigned replacement) {
  value ^= (value ^ replacement) & (0 - Unsigned{condition});
}

ISLETS_INLINE uint32_t countBits(uint64_t word) { return static_cast<uint32_t>(std::popcount(word)); }
ISLETS_INLINE uint32_t lowestBit(uint64_t word) { return static_cast<uint32_t>(std::countr_zero(word)); }
ISLETS_INLINE uint32_t highestBit(uint64_t word) {
  return static_cast<uint32_t>(63 - std::countl_zero(word));
}

// Drawn as pixels, with the lowest bit on the left:
//
//   word                ...#..#.#...
//   word - 1            ###...#.#...
//   throughLowestBit    ####........
//   withoutLowestBit    ......#.#...
//   throughHighestBit   #########...   for a word that is not 0
ISLETS_INLINE uint64_t throughLowestBit(uint64_t word) { return word ^ (word - 1); }
ISLETS_INLINE constexpr uint64_t withoutLowestBit(uint64_t word) { return word & (word - 1); }
ISLETS_INLINE uint64_t throughHighestBit(uint64_t word) { return kAllBits >> std::countl_zero(word); }

// Where a bit of a plane lies. It may be negative, and these round down where / and % would not.
constexpr int64_t wordOfBit(int64_t bit) { return bit >> 6; }
constexpr uint64_t placeInWord(int64_t bit) { return bit & 63; }

// Each pixel's left or right neighbour, for the word that `at` points to.
ISLETS_INLINE uint64_t leftNeighbours(const uint64_t* at) { return at[0] << 1 | at[-1] >> 63; }
ISLETS_INLINE uint64_t rightNeighbours(const uint64_t* at) { return at[0] >> 1 | at[1] << 63; }

// A plane of bits, read in words that begin at any bit. Reads one word beyond those asked for.
class ShiftedWords {
 public:
  ShiftedWords(const uint64_t* plane, int64_t firstBit)
      : words_(plane + wordOfBit(firstBit)), shift_(placeInWord(firstBit)) {}

  ISLETS_INLINE uint64_t operator[](size_t word) const {
    // The next word is shifted in two steps, because one shift by 64 is undefined.
    return words_[word] >> shift_ | words_[word + 1] << 1 << (63 - shift_);
  }

 private:
  const uint64_t* words_;
  uint64_t shift_;
};

// Appends describe(word) for each set bit, lowest first, clearing that bit each time; returns the new end.
// Working kAtOnce bits at a time makes the loop's branch predictable (Langdale and Lemire, 2019). The price
// is up to kAtOnce entries of rubbish past the end, made from a word of 0.
template <size_t kAtOnce, class T, class Describe>
ISLETS_INLINE T* appendSetBits(uint64_t word, T* out, Describe describe) {
  T* const end = out + countBits(word);
  do {
    for (size_t i = 0; i < kAtOnce; ++i, word = withoutLowestBit(word)) *out++ = describe(word);
  } while (word != 0);
  return end;
}

}  // namespace islets
