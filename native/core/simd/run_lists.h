#pragma once

// Lists the runs at a word's set bits. The run at a bit is the word's rank plus the starts up to it.
//
//   bits     ..#...#..#..
//   starts   .#...#..#...   the runs are rank + 1, rank + 2 and rank + 3
//
// `append` returns the new end, and writes up to kMostRubbishRuns entries past it. kUsual is the number of
// bits that most words stay within.

#include "core/simd/kernel.h"

#ifdef ISLETS_HAS_AVX512
#include "core/simd/avx512_intrinsics.h"
#endif

namespace islets {

inline constexpr size_t kMostRubbishRuns = 32;

ISLETS_INLINE uint32_t runAtLowestBit(uint64_t bits, uint64_t starts, uint32_t rank) {
  return rank + countBits(starts & throughLowestBit(bits));
}

struct RunsOneByOne {
  template <size_t kUsual>
  ISLETS_INLINE static uint32_t* append(uint64_t bits, uint64_t starts, uint32_t rank, uint32_t* out) {
    return appendSetBits<kUsual>(bits, out,
                                 [=](uint64_t rest) { return runAtLowestBit(rest, starts, rank); });
  }
};

#ifdef ISLETS_HAS_AVX512
// Counts the starts up to each of the 64 pixels, a byte each, and keeps the counts at the set bits.
struct RunsByCompression {
  static constexpr size_t kLanes = 16;

  template <size_t kUsual>
  ISLETS_TARGET_AVX512 static uint32_t* append(uint64_t bits, uint64_t starts, uint32_t rank, uint32_t* out) {
    // A lane of 64 bits serves eight pixels. It counts the starts in earlier lanes, then those in its own.
    const __m512i laneFirsts = _mm512_setr_epi64(0, 8, 16, 24, 32, 40, 48, 56);
    const __m512i all = _mm512_set1_epi64(static_cast<int64_t>(starts));
    const __m512i earlier = _mm512_andnot_si512(_mm512_sllv_epi64(_mm512_set1_epi64(-1), laneFirsts), all);
    const __m512i upToEachPixel = _mm512_set1_epi64(static_cast<int64_t>(0xff7f3f1f0f070301));
    const __m512i own = _mm512_and_si512(spreadLowBytes(_mm512_srlv_epi64(all, laneFirsts)), upToEachPixel);
    const __m512i counts =
        _mm512_add_epi8(spreadLowBytes(_mm512_popcnt_epi64(earlier)), _mm512_popcnt_epi8(own));
    const __m512i kept = _mm512_mask_compress_epi8(counts, bits, counts);

    const size_t count = countBits(bits);
    store<0>(kept, rank, out);
    if (kUsual > kLanes / 2 || count > kLanes) store<1>(kept, rank, out);
    if (count > 2 * kLanes) {
      store<2>(kept, rank, out);
      store<3>(kept, rank, out);
    }
    return out + count;
  }

 private:
  ISLETS_TARGET_AVX512 static __m512i spreadLowBytes(__m512i lanes) {
    constexpr int64_t kSecond = 0x0808080808080808;
    return _mm512_shuffle_epi8(lanes, _mm512_setr_epi64(0, kSecond, 0, kSecond, 0, kSecond, 0, kSecond));
  }

  template <int kQuarter>
  ISLETS_TARGET_AVX512 static void store(__m512i counts, uint32_t rank, uint32_t* out) {
    const __m512i wide = _mm512_cvtepu8_epi32(_mm512_extracti32x4_epi32(counts, kQuarter));
    _mm512_storeu_si512(out + kQuarter * kLanes,
                        _mm512_add_epi32(wide, _mm512_set1_epi32(static_cast<int>(rank))));
  }
};
#endif

// Like runOnWidest, and hands `body` the better of the two.
template <class Body>
auto runWithRunLists(const Kernel& kernel, const Body& body) {
#ifdef ISLETS_HAS_AVX512
  if (kernel.instructions == Instructions::kAvx512)
    return runWithAvx512([&] { return body(RunsByCompression{}); });
#endif
  return runOn(kernel, [&] { return body(RunsOneByOne{}); });
}

}  // namespace islets
