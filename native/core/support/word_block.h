#pragma once

// Work on 64 words at a time, where one bit of a word can stand for each. The loops are written for the
// compiler to vectorise.

#include <array>

#include "core/support/bits.h"

namespace islets {

inline constexpr size_t kBlockWords = 64;

// Bit `word` if the condition holds. A table, because not every vector unit can shift lanes by different
// amounts.
ISLETS_INLINE uint64_t bitIf(bool condition, size_t word) {
  static constexpr auto kBits = [] {
    std::array<uint64_t, kBlockWords> bits{};
    for (size_t bit = 0; bit < kBlockWords; ++bit) bits[bit] = uint64_t{1} << bit;
    return bits;
  }();
  const uint64_t allOrNone = 0 - uint64_t{condition};
  return kBits[word] & allOrNone;
}

// A block of words, most of which may be empty.
class WordBlock {
 public:
  // No word may depend on what the computing of another has written.
  template <class Compute>
  ISLETS_INLINE void fill(size_t count, Compute compute) {
    uint64_t occupied = 0;
    ISLETS_INDEPENDENT
    for (size_t word = 0; word < count; ++word) {
      const uint64_t bits = compute(word);
      words_[word] = bits;
      occupied |= bitIf(bits != 0, word);
    }
    occupied_ = occupied;
  }

  ISLETS_INLINE void narrow(size_t word, uint64_t kept) {
    words_[word] &= kept;
    occupied_ &= ~bitIf(words_[word] == 0, word);
  }

  // Narrows each word that is not empty to keptOf(word, bits), in order.
  template <class KeptOf>
  ISLETS_INLINE void narrowEach(KeptOf keptOf) {
    uint64_t occupied = 0;
    forEachOccupied([&](size_t word, uint64_t bits) {
      words_[word] = bits &= keptOf(word, bits);
      occupied |= uint64_t{bits != 0} << word;
    });
    occupied_ = occupied;
  }

  size_t firstOccupied() const { return lowestBit(occupied_); }
  size_t lastOccupied() const { return kBlockWords - 1 - std::countl_zero(occupied_); }
  uint64_t operator[](size_t word) const { return words_[word]; }
  ISLETS_INLINE bool operator==(const WordBlock& other) const {
    uint64_t differences = occupied_ ^ other.occupied_;
    if (differences == 0)
      forEachOccupied([&](size_t word, uint64_t bits) { differences |= bits ^ other[word]; });
    return differences == 0;
  }
  bool isEmpty() const { return occupied_ == 0; }
  uint64_t occupied() const { return occupied_; }
  uint32_t occupiedCount() const { return countBits(occupied_); }

  // Calls visit(word, bits) for the words that are not empty, in order.
  template <class Visit>
  ISLETS_INLINE void forEachOccupied(Visit visit) const {
    for (uint64_t rest = occupied_; rest != 0; rest = withoutLowestBit(rest))
      visit(lowestBit(rest), words_[lowestBit(rest)]);
  }

 private:
  alignas(32) uint64_t words_[kBlockWords];
  uint64_t occupied_ = 0;  // A bit for each word that is not empty.
};

// Adds two endless numbers, a block at a time, by carry look-ahead: the words are added independently, and
// one more addition, with a bit for each word, then finds all the carries. A word that overflows generates a
// carry, and a word of all ones propagates one that it gets. With the first word on the left:
//
//   generate    .#.....#..
//   propagate   ..##.#....
//   carriesIn   ..###...#.
//
// Only the last block may be short of kBlockWords.
class LongAddition {
 public:
  struct Terms {
    uint64_t a;
    uint64_t b;
  };

  template <class TermsOf>
  ISLETS_INLINE void add(size_t count, TermsOf termsOf) {
    uint64_t generate = 0;
    uint64_t propagate = 0;
    ISLETS_INDEPENDENT
    for (size_t word = 0; word < count; ++word) {
      const Terms terms = termsOf(word);
      const uint64_t sum = terms.a + terms.b;
      sums_[word] = sum;
      generate |= bitIf(sum < terms.a, word);
      propagate |= bitIf(sum == kAllBits, word);
    }
    // Each word becomes a column that carries as it does: 1 + 1 generates, and 1 + 0 propagates.
    const uint64_t columnSums = (generate | propagate) + generate + carryOut_;
    // With no carries that sum would be `propagate`, so they are where it differs.
    carriesIn_ = columnSums ^ propagate;
    const uint64_t carriesOut = generate | (propagate & carriesIn_);
    carryOut_ = carriesOut >> (kBlockWords - 1);
  }

  ISLETS_INLINE uint64_t operator[](size_t word) const { return sums_[word] + (carriesIn_ >> word & 1); }

 private:
  alignas(32) uint64_t sums_[kBlockWords];
  uint64_t carriesIn_ = 0;
  uint64_t carryOut_ = 0;
};

}  // namespace islets
