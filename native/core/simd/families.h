#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "core/simd/kernel.h"
#include "core/simd/pack.h"

namespace islets {

extern const Kernel kPortableKernel;
#if defined(ISLETS_X64)
extern const Kernel kAvx2Kernel;
extern const Kernel kAvx512Kernel;
#elif defined(ISLETS_ARM64)
extern const Kernel kNeonKernel;
#elif defined(__wasm_simd128__)
extern const Kernel kSimd128Kernel;
#endif

// The row loops, written once. A family supplies what pack.h asks for, and the work on groups of eight
// pixels:
//   static void expandSeparate(size_t mask, const uint32_t* last, uint32_t* out)
//   static void expandAbutting(size_t mask, size_t starts, const uint32_t* last, uint32_t* out)
//   and the members of PlainStores, below
// `last` points at the label of the group's last run. Separate runs have gaps between them, so the mask tells
// them apart, and a group has at most four. In place of all that, it may supply the work on a whole word,
// where `before` points at the label of the last run that starts before it:
//   static void expandWord(uint64_t mask, uint64_t starts, const uint32_t* before, uint32_t* out)

inline constexpr size_t kGroup = 8;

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

// Reading a group as a byte costs less than shifting it out of its word, which GCC does without the
// `volatile`.
ISLETS_INLINE size_t groupOf(const uint64_t& word, size_t group) {
  const auto* bytes = reinterpret_cast<const volatile uint8_t*>(&word);
  return bytes[std::endian::native == std::endian::little ? group : 7 - group];
}

// Labels follow each other with no padding, and so the rows' bits are joined end to end, and cut afresh into
// words that fill whole cache lines. Only the very first and last pixels are left to write one by one.
template <class Family>
class RunExpander {
 public:
  ISLETS_INLINE static void expand(RunRows rows, uint32_t* out) {
    if (rows.width == 0) return;
    RunExpander expander(rows, out);
    const size_t lastWord = wordsFor(rows.width) - 1;
    for (size_t first = 0; first < rows.rowCount * rows.rowWords; first += rows.rowWords) {
      for (size_t word = 0; word <= lastWord; ++word) {
        const size_t pixels = word < lastWord ? kWordBits : rows.width - word * kWordBits;
        expander.add(rows.mask[first + word], rows.starts[first + word], pixels);
      }
    }
    expander.expandPixels();
  }

 private:
  ISLETS_INLINE RunExpander(const RunRows& rows, uint32_t* out)
      : last_(rows.labels),
        out_(out),
        runsCanAbut_(rows.runsCanAbut),
        skipped_(reinterpret_cast<uintptr_t>(out) % kCacheLineBytes / sizeof *out),
        held_(skipped_) {}

  ISLETS_INLINE void add(uint64_t mask, uint64_t starts, size_t pixels) {
    const size_t before = held_;
    mask_ |= mask << before;
    starts_ |= starts << before;
    held_ += pixels;
    if (held_ < kWordBits) return;
    if (skipped_ == 0) [[likely]] {
      expandWord();
    } else {
      expandPixels();
    }
    held_ -= kWordBits;
    // In two steps, because one shift by 64 is undefined.
    mask_ = mask >> 1 >> (kWordBits - 1 - before);
    starts_ = starts >> 1 >> (kWordBits - 1 - before);
  }

  ISLETS_INLINE void expandPixels() {
    for (size_t x = std::exchange(skipped_, 0); x < std::min(held_, kWordBits); ++x) {
      last_ += starts_ >> x & 1;
      *out_++ = *last_ & (0 - static_cast<uint32_t>(mask_ >> x & 1));
    }
  }

  ISLETS_INLINE void expandWord() {
    constexpr size_t kStep = kWordBits * sizeof(uint32_t);
    Family::kBypassesCache ? prefetchPage<kStep>(out_) : prefetchWord<kStep>(out_, kBytesAhead);
    if constexpr (requires { Family::expandWord(mask_, starts_, last_, out_); }) {
      Family::expandWord(mask_, starts_, last_, out_);
      last_ += countBits(starts_);
    } else if (mask_ == 0) {
      for (size_t x = 0; x < kWordBits; x += kGroup) Family::clear(out_ + x);
    } else if (runsCanAbut_ || (starts_ & mask_ << 1) != 0) {
      // Even separate runs abut where one row meets the next.
      expandGroups</*kAbut=*/true>(mask_, starts_);
    } else {
      expandGroups</*kAbut=*/false>(mask_, starts_);
    }
    out_ += kWordBits;
  }

  template <bool kAbut>
  ISLETS_INLINE void expandGroups(uint64_t mask, uint64_t starts) {
    for (size_t group = 0; group < kWordBits / kGroup; ++group) {
      const size_t groupStarts = groupOf(starts, group);
      last_ += Family::countGroup(groupStarts);
      if constexpr (kAbut) {
        Family::expandAbutting(groupOf(mask, group), groupStarts, last_, out_ + group * kGroup);
      } else {
        Family::expandSeparate(groupOf(mask, group), last_, out_ + group * kGroup);
      }
    }
  }

  const uint32_t* last_;
  uint32_t* out_;
  bool runsCanAbut_;
  size_t skipped_;  // The first word begins with its cache line, this many pixels before the first.
  size_t held_;     // The pixels in these two words, which are yet to be written.
  uint64_t mask_ = 0;
  uint64_t starts_ = 0;
};

template <class Family>
ISLETS_INLINE void expandRunsWith(const RunRows& rows, uint32_t* out) {
  RunExpander<Family>::expand(rows, out);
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
};

// The kernel of a family that needs no instructions beyond those of the build's own target.
template <class Family>
constexpr Kernel kernelOf(std::string_view name) {
  return {name,
          Instructions::kBaseline,
          packBytesWith<Family>,
          packIntegersWith<Family>,
          packColoursWith<Family>,
          keepEqualPixelsWith<Family>,
          findEqualPixelsWith<Family>,
          [](const RunRows& rows, bool /*isLarge*/, uint32_t* out) { expandRunsWith<Family>(rows, out); },
          sumEachRun};
}

}  // namespace islets
