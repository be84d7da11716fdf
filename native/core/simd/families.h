#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include "core/simd/kernel.h"

#if defined(_MSC_VER) && defined(ISLETS_X64)
#include <xmmintrin.h>
#endif

namespace islets {

extern const Kernel kPortableKernel;
#if defined(ISLETS_X64)
extern const Kernel kAvx2Kernel;
#elif defined(ISLETS_ARM64)
extern const Kernel kNeonKernel;
#endif

// The row loops, written once. A family supplies the work on 64 bytes, and on groups of eight pixels:
//   static uint64_t packWord(const uint8_t* bytes, ByteRange range)
//   static void expandSeparate(size_t mask, const uint32_t* last, uint32_t* out)
//   static void expandAbutting(size_t mask, size_t starts, const uint32_t* last, uint32_t* out)
//   and the members of PlainStores, below
// `last` points at the label of the group's last run. Separate runs have gaps between them, so the mask tells
// them apart, and a group has at most four.

inline constexpr size_t kGroup = 8;
inline constexpr size_t kBytesAhead = 2048;

// How many runs start in a group after pixel x.
constexpr unsigned runsAfter(unsigned starts, unsigned x) { return std::popcount(starts >> (x + 1)); }

struct alignas(32) Shuffle {
  uint8_t bytes[kGroup * sizeof(uint32_t)];
};

// By mask: for each byte of a group's labels, its place among those of the last four runs, or 0xff for zero.
inline constexpr auto kSeparateShuffles = [] {
  std::array<Shuffle, 256> table{};
  for (unsigned mask = 0; mask < 256; ++mask) {
    for (unsigned byte = 0; byte < sizeof(Shuffle); ++byte) {
      const unsigned place = (3 - runsAfter(mask & ~(mask << 1), byte / 4)) * 4 + byte % 4;
      table[mask].bytes[byte] = static_cast<uint8_t>((mask >> byte / 4 & 1) != 0 ? place : 0xff);
    }
  }
  return table;
}();

// For CPUs without a quick scalar popcount.
inline constexpr auto kGroupCounts = [] {
  std::array<uint8_t, 256> counts{};
  for (unsigned bits = 0; bits < 256; ++bits) counts[bits] = static_cast<uint8_t>(std::popcount(bits));
  return counts;
}();

// By starts: for each pixel of a group, its run's place among the last eight.
inline constexpr auto kAbuttingPlaces = [] {
  std::array<std::array<uint8_t, kGroup>, 256> table{};
  for (unsigned starts = 0; starts < 256; ++starts) {
    for (unsigned x = 0; x < kGroup; ++x) table[starts][x] = static_cast<uint8_t>(7 - runsAfter(starts, x));
  }
  return table;
}();

// The address may lie beyond the array: a prefetch never faults.
ISLETS_INLINE void prefetch(const void* base, size_t bytesAhead) {
  const uintptr_t ahead = reinterpret_cast<uintptr_t>(base) + bytesAhead;
  [[maybe_unused]] const auto* address = std::bit_cast<const char*>(ahead);
#if defined(__GNUC__) || defined(__clang__)
  __builtin_prefetch(address);
#elif defined(ISLETS_X64)
  _mm_prefetch(address, _MM_HINT_T0);
#endif
}

template <class Family>
ISLETS_INLINE void packBytesWith(const uint8_t* bytes, size_t count, ByteRange range, uint64_t* words) {
  const size_t whole = count / kWordBits;
  const size_t rest = count % kWordBits;
  for (size_t word = 0; word < whole; ++word) {
    prefetch(bytes, word * kWordBits + kBytesAhead);
    words[word] = Family::packWord(bytes + word * kWordBits, range);
  }
  if (rest == 0) return;
  if (whole > 0) {
    words[whole] = Family::packWord(bytes + count - kWordBits, range) >> (kWordBits - rest);
  } else {
    uint8_t padded[kWordBits] = {};
    std::copy_n(bytes, rest, padded);
    words[0] = Family::packWord(padded, range) & lastWordBits(rest);
  }
}

template <class Family>
ISLETS_INLINE void keepEqualBytesWith(WordBlock& bits, const uint8_t* bytes, const uint32_t* firsts,
                                      int64_t distance) {
  bits.narrowEach([=](size_t word, uint64_t) {
    const uint8_t* ours = bytes + firsts[word];
    const uint8_t* theirs = ours + distance;
    uint8_t differences[kWordBits];
    for (size_t x = 0; x < kWordBits; ++x) differences[x] = ours[x] ^ theirs[x];
    return Family::packWord(differences, {0, 0});
  });
}

// Reading a group as a byte costs less than shifting it out of its word, which GCC does without the
// `volatile`.
ISLETS_INLINE size_t groupOf(const uint64_t& word, size_t group) {
  const auto* bytes = reinterpret_cast<const volatile uint8_t*>(&word);
  return bytes[std::endian::native == std::endian::little ? group : 7 - group];
}

template <class Family, bool kRunsCanAbut>
class RunExpander {
 public:
  ISLETS_INLINE static void expand(RunRows rows, uint32_t* out) {
    RunExpander expander(rows.labels, out);
    for (size_t word = 0; word < rows.rowCount * rows.rowWords; word += rows.rowWords) {
      expander.expandRow(rows.mask + word, rows.starts + word, rows.width);
    }
  }

 private:
  RunExpander(const uint32_t* labels, uint32_t* out) : last_(labels), out_(out) {}

  ISLETS_INLINE void expandRow(const uint64_t* maskWords, const uint64_t* startWords, size_t width) {
    const size_t misalignment = (0 - reinterpret_cast<uintptr_t>(out_) / sizeof *out_) % kGroup;
    const size_t head = Family::kBypassesCache ? std::min(width, misalignment) : 0;
    expandPixels(*maskWords, *startWords, 0, head);

    const ShiftedWords mask(maskWords, static_cast<int64_t>(head));
    const ShiftedWords starts(startWords, static_cast<int64_t>(head));
    const size_t words = (width - head) / kWordBits;
    const size_t rest = (width - head) % kWordBits;
    for (size_t word = 0; word < words; ++word) expandGroups(mask[word], starts[word], kWordBits / kGroup);
    expandGroups(mask[words], starts[words], rest / kGroup);
    expandPixels(mask[words], starts[words], rest - rest % kGroup, rest);
  }

  ISLETS_INLINE void expandPixels(uint64_t mask, uint64_t starts, size_t begin, size_t end) {
    for (size_t x = begin; x < end; ++x) {
      last_ += starts >> x & 1;
      Family::storeOne(*last_ & (0 - static_cast<uint32_t>(mask >> x & 1)), out_++);
    }
  }

  ISLETS_INLINE void expandGroups(const uint64_t& mask, const uint64_t& starts, size_t groups) {
    if constexpr (!Family::kBypassesCache) {
      for (size_t group = 0; group < groups; group += 2) prefetch(out_ + group * kGroup, kBytesAhead);
    }
    if (mask == 0) {
      for (size_t group = 0; group < groups; ++group) Family::clear(out_ + group * kGroup);
    } else {
      for (size_t group = 0; group < groups; ++group) {
        const size_t groupStarts = groupOf(starts, group);
        last_ += Family::countGroup(groupStarts);
        if constexpr (kRunsCanAbut) {
          Family::expandAbutting(groupOf(mask, group), groupStarts, last_, out_ + group * kGroup);
        } else {
          Family::expandSeparate(groupOf(mask, group), last_, out_ + group * kGroup);
        }
      }
    }
    out_ += groups * kGroup;
  }

  const uint32_t* last_;
  uint32_t* out_;
};

template <class Family>
ISLETS_INLINE void expandRunsWith(const RunRows& rows, uint32_t* out) {
  rows.runsCanAbut ? RunExpander<Family, true>::expand(rows, out)
                   : RunExpander<Family, false>::expand(rows, out);
}

inline void sumEachRun(const RunList& list, Totals* totals) {
  const RunList runs = list;  // A copy, which the totals cannot alias.
  for (size_t run = 0; run < runs.count; ++run) {
    totals[runs.labels[run]].addRun(runs.x + runs.edges[2 * run], runs.x + runs.edges[2 * run + 1] - 1,
                                    runs.y, runs.z);
  }
}

// What the families share that write through the cache.
struct PlainStores {
  static constexpr bool kBypassesCache = false;

  static size_t countGroup(size_t bits) { return kGroupCounts[bits]; }
  static void clear(uint32_t* out) { std::fill_n(out, kGroup, 0); }
  static void storeOne(uint32_t label, uint32_t* out) { *out = label; }
};

}  // namespace islets
