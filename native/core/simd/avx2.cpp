#include "core/simd/families.h"

#ifdef ISLETS_X64

#include <immintrin.h>

#include <cstddef>
#include <cstring>

namespace islets {
namespace {

ISLETS_TARGET_AVX2 inline __m256i load(const void* from) {
  return _mm256_loadu_si256(static_cast<const __m256i*>(from));
}

// A streaming store does not fetch the line that it overwrites, which halves the traffic to memory.
template <bool kStreams>
struct Avx2 {
  static constexpr bool kBypassesCache = kStreams;

  ISLETS_TARGET_AVX2 static void store(uint32_t* out, __m256i labels) {
    if constexpr (kStreams) return _mm256_stream_si256(reinterpret_cast<__m256i*>(out), labels);
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(out), labels);
  }

  ISLETS_TARGET_AVX2 static void storeOne(uint32_t label, uint32_t* out) {
    if constexpr (kStreams) return _mm_stream_si32(reinterpret_cast<int*>(out), static_cast<int>(label));
    *out = label;
  }

  ISLETS_TARGET_AVX2 static uint64_t packHalf(const uint8_t* bytes, ByteRange range) {
    const __m256i offset = _mm256_sub_epi8(load(bytes), _mm256_set1_epi8(static_cast<char>(range.low)));
    const __m256i clamped = _mm256_min_epu8(offset, _mm256_set1_epi8(static_cast<char>(range.span)));
    return static_cast<uint32_t>(_mm256_movemask_epi8(_mm256_cmpeq_epi8(offset, clamped)));
  }

  ISLETS_TARGET_AVX2 static uint64_t packWord(const uint8_t* bytes, ByteRange range) {
    return packHalf(bytes, range) | packHalf(bytes + 32, range) << 32;
  }

  ISLETS_TARGET_AVX2 static void expandSeparate(size_t mask, const uint32_t* last, uint32_t* out) {
    const __m128i lastFour = _mm_loadu_si128(reinterpret_cast<const __m128i*>(last - 3));
    store(out, _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(lastFour), load(&kSeparateShuffles[mask])));
  }

  ISLETS_TARGET_AVX2 static void expandAbutting(size_t mask, size_t starts, const uint32_t* last,
                                                uint32_t* out) {
    const __m128i places = _mm_loadl_epi64(reinterpret_cast<const __m128i*>(&kAbuttingPlaces[starts]));
    const __m256i labels = _mm256_permutevar8x32_epi32(load(last - 7), _mm256_cvtepu8_epi32(places));
    // The shuffles are negative exactly where the mask is clear.
    store(out, _mm256_andnot_si256(_mm256_srai_epi32(load(&kSeparateShuffles[mask]), 31), labels));
  }

  ISLETS_TARGET_AVX2 static size_t countGroup(size_t bits) { return _mm_popcnt_u64(bits); }
  ISLETS_TARGET_AVX2 static void clear(uint32_t* out) { store(out, _mm256_setzero_si256()); }
};

ISLETS_TARGET_AVX2 ISLETS_FLATTEN void packBytes(const uint8_t* bytes, size_t count, ByteRange range,
                                                 uint64_t* words) {
  packBytesWith<Avx2<false>>(bytes, count, range, words);
}

ISLETS_TARGET_AVX2 ISLETS_FLATTEN void keepEqualBytes(WordBlock& bits, const uint8_t* bytes,
                                                      const uint32_t* firsts, int64_t distance) {
  keepEqualBytesWith<Avx2<false>>(bits, bytes, firsts, distance);
}

ISLETS_TARGET_AVX2 ISLETS_FLATTEN void expandRuns(const RunRows& rows, bool isLarge, uint32_t* out) {
  if (!isLarge) return expandRunsWith<Avx2<false>>(rows, out);
  expandRunsWith<Avx2<true>>(rows, out);
  _mm_sfence();
}

// A run's two edges go into every lane, where one multiply-add makes of them what that lane needs.
// The sums are the length times first x + last x, y, z and 1; the bounds are first x, y, z, last x, y, z.
ISLETS_TARGET_AVX2 void sumRuns(const RunList& runs, Totals* totals) {
  static_assert(offsetof(Totals, area) == 24 && offsetof(Totals, min) == 32 && offsetof(Totals, max) == 44);
  constexpr int kFirst = 1;
  constexpr int kStop = 1 << 16;
  constexpr int kStopLessFirst = kStop | 0xffff;
  constexpr int kMaxLanes = 0b00111000;
  const auto x = static_cast<int>(runs.x);
  const auto y = static_cast<int>(runs.y);
  const auto z = static_cast<int>(runs.z);
  const __m256i factorWeights = _mm256_setr_epi64x(kFirst | kStop, 0, 0, 0);
  const __m256i factorBase = _mm256_setr_epi64x(int64_t{x} * 2 - 1, y, z, 1);
  const __m256i halveX = _mm256_setr_epi64x(1, 0, 0, 0);
  const __m256i boundWeights = _mm256_setr_epi32(kFirst, 0, 0, kStop, 0, 0, 0, 0);
  const __m256i boundBase = _mm256_setr_epi32(x, y, z, x - 1, y, z, 0, 0);

  const uint16_t* edges = runs.edges;
  for (const uint32_t label : std::span(runs.labels, runs.count)) {
    int32_t pair = 0;
    std::memcpy(&pair, edges, sizeof pair);
    edges += 2;
    const __m256i both = _mm256_set1_epi32(pair);
    const __m256i length = _mm256_madd_epi16(both, _mm256_set1_epi32(kStopLessFirst));
    const __m256i factors = _mm256_add_epi32(_mm256_madd_epi16(both, factorWeights), factorBase);
    const __m256i sums = _mm256_srlv_epi64(_mm256_mul_epu32(length, factors), halveX);
    const __m256i bounds = _mm256_add_epi32(_mm256_madd_epi16(both, boundWeights), boundBase);

    auto* halves = reinterpret_cast<__m256i*>(totals + label);
    halves[0] = _mm256_add_epi64(halves[0], sums);
    halves[1] = _mm256_blend_epi32(_mm256_min_epu32(halves[1], bounds), _mm256_max_epu32(halves[1], bounds),
                                   kMaxLanes);
  }
}

}  // namespace

const Kernel kAvx2Kernel{"avx2", true, packBytes, keepEqualBytes, expandRuns, sumRuns};

}  // namespace islets

#endif
