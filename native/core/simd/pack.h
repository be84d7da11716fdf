#pragma once

// The loops that turn pixels into bits, written once for every test and every family. A family supplies
//   static uint64_t packWord(const uint8_t* pixels, Test test)
// for 64 pixels. It must do so for a ByteRange. Any other test that it leaves out runs as a plain loop.

#include <algorithm>
#include <bit>
#include <cstring>
#include <type_traits>

#include "core/simd/kernel.h"

#if defined(_MSC_VER) && defined(ISLETS_X64)
#include <xmmintrin.h>
#endif

namespace islets {

inline constexpr size_t kBytesAhead = 2048;
inline constexpr size_t kCacheLineBytes = 64;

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

// For a loop that moves on by kStep bytes. It touches each page well before it is needed, because finding a
// page's address can take longer than streaming through it, above all in a virtual machine.
template <size_t kStep>
ISLETS_INLINE void prefetchPage(const void* at) {
  constexpr size_t kPageBytes = 4096;
  constexpr size_t kPagesAhead = 8;
  if (reinterpret_cast<uintptr_t>(at) % kPageBytes < kStep) prefetch(at, kPagesAhead * kPageBytes);
}

// The same, and the lines of a later step.
template <size_t kStep>
ISLETS_INLINE void prefetchWord(const void* at, size_t bytesAhead) {
  prefetchPage<kStep>(at);
  for (size_t line = 0; line < kStep; line += kCacheLineBytes) prefetch(at, bytesAhead + line);
}

template <class Unsigned>
struct IntegerTest : IntegerRange {
  static constexpr size_t kSize = sizeof(Unsigned);

  ISLETS_INLINE bool passes(const uint8_t* pixel) const {
    Unsigned value = 0;
    std::memcpy(&value, pixel, kSize);
    value &= static_cast<Unsigned>(kept);
    value ^= static_cast<Unsigned>((0 - (value >> (8 * kSize - 1))) & flipped);
    return static_cast<Unsigned>(value - low) <= static_cast<Unsigned>(span);
  }
};

template <size_t kBytes>
struct ColourTest : ColourRange {
  static constexpr size_t kSize = kBytes;

  ISLETS_INLINE bool passes(const uint8_t* pixel) const {
    const int squares = addsSquares ? -1 : 0;
    int32_t score = 0;
    for (size_t channel = 0; channel < 3; ++channel) {
      score += pixel[channel] * static_cast<int16_t>(weights[channel] + (pixel[channel] & squares));
    }
    return static_cast<uint32_t>(score) - low <= span;
  }
};

template <size_t kBytes>
struct EqualTest {
  static constexpr size_t kSize = kBytes;
  ptrdiff_t bytesAway;

  ISLETS_INLINE bool passes(const uint8_t* pixel) const {
    using Value = std::conditional_t<kSize == 1, uint8_t, std::conditional_t<kSize == 2, uint16_t, uint32_t>>;
    Value ours = 0;
    Value theirs = 0;
    std::memcpy(&ours, pixel, kSize);
    std::memcpy(&theirs, pixel + bytesAway, kSize);
    return ours == theirs;
  }
};

template <class Test>
inline constexpr size_t kPixelSize = Test::kSize;
template <>
inline constexpr size_t kPixelSize<ByteRange> = 1;

template <class Family, class Test>
ISLETS_INLINE uint64_t packWordWith(const uint8_t* pixels, Test test) {
  if constexpr (requires { Family::packWord(pixels, test); }) {
    return Family::packWord(pixels, test);
  } else {
    uint8_t flags[kWordBits];
    for (size_t x = 0; x < kWordBits; ++x) flags[x] = test.passes(pixels + x * kPixelSize<Test>);
    return Family::packWord(flags, kNonZeroBytes);
  }
}

template <class Family, class Test>
ISLETS_INLINE void packWith(const uint8_t* pixels, size_t count, Test test, uint64_t* words) {
  constexpr size_t kSize = kPixelSize<Test>;
  constexpr size_t kWordBytes = kWordBits * kSize;
  const size_t whole = count / kWordBits;
  const size_t rest = count % kWordBits;
  for (size_t word = 0; word < whole; ++word) {
    prefetchWord<kWordBytes>(pixels + word * kWordBytes, kBytesAhead);
    words[word] = packWordWith<Family>(pixels + word * kWordBytes, test);
  }
  if (rest == 0) return;
  if (whole > 0) {
    words[whole] = packWordWith<Family>(pixels + count * kSize - kWordBytes, test) >> (kWordBits - rest);
  } else {
    uint8_t padded[kWordBytes] = {};
    std::copy_n(pixels, rest * kSize, padded);
    words[0] = packWordWith<Family>(padded, test) & lastWordBits(rest);
  }
}

template <class Family>
ISLETS_INLINE void packBytesWith(const uint8_t* bytes, size_t count, ByteRange range, uint64_t* words) {
  packWith<Family>(bytes, count, range, words);
}

template <class Family>
ISLETS_INLINE void packIntegersWith(const uint8_t* pixels, size_t pixelSize, size_t count,
                                    const IntegerRange& range, uint64_t* words) {
  if (pixelSize == 2) return packWith<Family>(pixels, count, IntegerTest<uint16_t>{range}, words);
  packWith<Family>(pixels, count, IntegerTest<uint32_t>{range}, words);
}

template <class Family>
ISLETS_INLINE void packColoursWith(const uint8_t* pixels, size_t pixelSize, size_t count,
                                   const ColourRange& range, uint64_t* words) {
  if (pixelSize == 3) return packWith<Family>(pixels, count, ColourTest<3>{range}, words);
  packWith<Family>(pixels, count, ColourTest<4>{range}, words);
}

// Two pixels cost less to fetch and compare than a whole word of wide ones. In a crowded block, the
// branch would cost more than that saves.
template <class Family, size_t kSize>
ISLETS_INLINE void keepEqualWith(WordBlock& bits, const uint8_t* pixels, const uint32_t* firsts,
                                 int64_t distance) {
  const EqualTest<kSize> test{static_cast<ptrdiff_t>(distance * int64_t{kSize})};
  const bool isSparse = kSize > 1 && bits.occupiedCount() < kBlockWords / 2;
  bits.narrowEach([=](size_t word, uint64_t wanted) {
    const uint8_t* first = pixels + firsts[word] * kSize;
    if (isSparse && withoutLowestBit(withoutLowestBit(wanted)) == 0) {
      const auto bitAt = [=](size_t x) { return uint64_t{test.passes(first + x * kSize)} << x; };
      return bitAt(lowestBit(wanted)) | bitAt(highestBit(wanted));
    }
    prefetchWord<kWordBits * kSize>(first, kBytesAhead);
    return packWordWith<Family>(first, test);
  });
}

template <class Family>
ISLETS_INLINE void keepEqualPixelsWith(WordBlock& bits, const uint8_t* pixels, size_t pixelSize,
                                       const uint32_t* firsts, int64_t distance) {
  switch (pixelSize) {
    case 1: return keepEqualWith<Family, 1>(bits, pixels, firsts, distance);
    case 2: return keepEqualWith<Family, 2>(bits, pixels, firsts, distance);
    case 3: return keepEqualWith<Family, 3>(bits, pixels, firsts, distance);
    default: return keepEqualWith<Family, 4>(bits, pixels, firsts, distance);
  }
}

// This block is in the cache by now, so the memory is free to fetch the next.
template <class Family, size_t kSize>
ISLETS_INLINE void findEqualWith(const WordBlock& wanted, const uint8_t* pixels, const uint32_t* firsts,
                                 EqualPixels& found) {
  const auto testAt = [&](size_t index) {
    return EqualTest<kSize>{static_cast<ptrdiff_t>(found.distances[index] * int64_t{kSize})};
  };
  const std::array tests{testAt(0), testAt(1), testAt(2)};
  const bool hasThird = found.distanceCount > 2;
  for (uint64_t rest = wanted.occupied(); rest != 0; rest = withoutLowestBit(rest)) {
    const size_t word = lowestBit(rest);
    const uint8_t* first = pixels + firsts[word] * kSize;
    prefetchWord<kWordBits * kSize>(first, kBlockWords * kWordBits * kSize);
    const std::array equal{packWordWith<Family>(first, tests[0]), packWordWith<Family>(first, tests[1]),
                           hasThird ? packWordWith<Family>(first, tests[2]) : uint64_t{0}};
    for (size_t index = 0; index < equal.size(); ++index) found.words[index][word] = equal[index];
  }
}

template <class Family>
ISLETS_INLINE void findEqualPixelsWith(const WordBlock& wanted, const uint8_t* pixels, size_t pixelSize,
                                       const uint32_t* firsts, EqualPixels& found) {
  switch (pixelSize) {
    case 1: return findEqualWith<Family, 1>(wanted, pixels, firsts, found);
    case 2: return findEqualWith<Family, 2>(wanted, pixels, firsts, found);
    case 3: return findEqualWith<Family, 3>(wanted, pixels, firsts, found);
    default: return findEqualWith<Family, 4>(wanted, pixels, firsts, found);
  }
}

}  // namespace islets
