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

// Each `passing` gives a lane for each pixel, with all ones if it passes the test. A lane is as wide as a
// pixel, except that three bytes get four.

ISLETS_TARGET_AVX2 inline __m256i passing(const uint8_t* bytes, ByteRange range) {
  const __m256i offset = _mm256_sub_epi8(load(bytes), _mm256_set1_epi8(static_cast<char>(range.low)));
  return _mm256_cmpeq_epi8(offset, _mm256_min_epu8(offset, _mm256_set1_epi8(static_cast<char>(range.span))));
}

ISLETS_TARGET_AVX2 inline __m256i each16(uint32_t value) {
  return _mm256_set1_epi16(static_cast<int16_t>(value));
}
ISLETS_TARGET_AVX2 inline __m256i each32(uint32_t value) {
  return _mm256_set1_epi32(static_cast<int32_t>(value));
}

ISLETS_TARGET_AVX2 inline __m256i inRange(__m256i values, uint32_t low, uint32_t span) {
  const __m256i offset = _mm256_sub_epi32(values, each32(low));
  return _mm256_cmpeq_epi32(offset, _mm256_min_epu32(offset, each32(span)));
}

ISLETS_TARGET_AVX2 inline __m256i passing(const uint8_t* pixels, IntegerTest<uint16_t> test) {
  const __m256i kept = _mm256_and_si256(load(pixels), each16(test.kept));
  const __m256i flips = _mm256_and_si256(_mm256_srai_epi16(kept, 15), each16(test.flipped));
  const __m256i offset = _mm256_sub_epi16(_mm256_xor_si256(kept, flips), each16(test.low));
  return _mm256_cmpeq_epi16(offset, _mm256_min_epu16(offset, each16(test.span)));
}

ISLETS_TARGET_AVX2 inline __m256i passing(const uint8_t* pixels, IntegerTest<uint32_t> test) {
  const __m256i kept = _mm256_and_si256(load(pixels), each32(test.kept));
  const __m256i flips = _mm256_and_si256(_mm256_srai_epi32(kept, 31), each32(test.flipped));
  return inRange(_mm256_xor_si256(kept, flips), test.low, test.span);
}

// Eight pixels, four in each half. Where they leave room, those of the second half lie at its end, so that
// nothing past them is read.
template <size_t kSize>
ISLETS_TARGET_AVX2 inline __m256i loadEight(const uint8_t* pixels) {
  if constexpr (kSize == 4) return load(pixels);
  return _mm256_loadu2_m128i(reinterpret_cast<const __m128i*>(pixels + 8 * kSize - 16),
                             reinterpret_cast<const __m128i*>(pixels));
}

// Gives each pixel of loadEight a lane that holds its bytes of these numbers, and 0 for a number below 0.
template <size_t kSize, int... kBytes>
ISLETS_TARGET_AVX2 inline __m256i pick(__m256i eight) {
  static constexpr auto kPlaces = [] {
    constexpr std::array kChosen{kBytes...};
    std::array<int8_t, 32> places{};
    for (size_t at = 0; at < places.size(); ++at) {
      const size_t pixelStart = at % 16 / 4 * kSize + at / 16 * (16 - 4 * kSize);
      places[at] =
          static_cast<int8_t>(kChosen[at % 4] < 0 ? -1 : static_cast<int>(pixelStart) + kChosen[at % 4]);
    }
    return places;
  }();
  return _mm256_shuffle_epi8(eight, load(kPlaces.data()));
}

// The score of two 16-bit samples in each lane.
ISLETS_TARGET_AVX2 inline __m256i score(__m256i samples, uint16_t first, uint16_t second, bool addsSquares) {
  const __m256i squared = _mm256_and_si256(samples, each32(0 - uint32_t{addsSquares}));
  return _mm256_madd_epi16(samples, _mm256_add_epi16(squared, each32(first | uint32_t{second} << 16)));
}

template <size_t kSize>
ISLETS_TARGET_AVX2 inline __m256i passing(const uint8_t* pixels, ColourTest<kSize> test) {
  const __m256i eight = loadEight<kSize>(pixels);
  const __m256i redGreen =
      score(pick<kSize, 0, -1, 1, -1>(eight), test.weights[0], test.weights[1], test.addsSquares);
  const __m256i blue = score(pick<kSize, 2, -1, -1, -1>(eight), test.weights[2], 0, test.addsSquares);
  return inRange(_mm256_add_epi32(redGreen, blue), test.low, test.span);
}

template <size_t kSize>
ISLETS_TARGET_AVX2 inline __m256i passing(const uint8_t* pixels, EqualTest<kSize> test) {
  const uint8_t* others = pixels + test.bytesAway;
  if constexpr (kSize == 1) return _mm256_cmpeq_epi8(load(pixels), load(others));
  if constexpr (kSize == 2) return _mm256_cmpeq_epi16(load(pixels), load(others));
  if constexpr (kSize == 4) return _mm256_cmpeq_epi32(load(pixels), load(others));
  const __m256i differences = _mm256_xor_si256(loadEight<3>(pixels), loadEight<3>(others));
  return _mm256_cmpeq_epi32(pick<3, 0, 1, 2, -1>(differences), _mm256_setzero_si256());
}

// A bit for each of 32 pixels. Narrowing works within each half of a vector, so a permutation has to put the
// pixels back in order.
template <class Test>
ISLETS_TARGET_AVX2 inline uint64_t packHalf(const uint8_t* pixels, Test test) {
  constexpr size_t kSize = kPixelSize<Test>;
  __m256i flags = passing(pixels, test);
  if constexpr (kSize == 2) {
    flags = _mm256_permute4x64_epi64(_mm256_packs_epi16(flags, passing(pixels + 32, test)), 0b11'01'10'00);
  } else if constexpr (kSize > 2) {
    const __m256i first = _mm256_packs_epi32(flags, passing(pixels + 8 * kSize, test));
    const __m256i second =
        _mm256_packs_epi32(passing(pixels + 16 * kSize, test), passing(pixels + 24 * kSize, test));
    flags = _mm256_permutevar8x32_epi32(_mm256_packs_epi16(first, second),
                                        _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
  }
  return static_cast<uint32_t>(_mm256_movemask_epi8(flags));
}

// A streaming store does not fetch the line that it overwrites, which halves the traffic to memory.
template <bool kStreams>
struct Avx2 {
  static constexpr bool kBypassesCache = kStreams;

  ISLETS_TARGET_AVX2 static void store(uint32_t* out, __m256i labels) {
    if constexpr (kStreams) return _mm256_stream_si256(reinterpret_cast<__m256i*>(out), labels);
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(out), labels);
  }

  template <class Test>
  ISLETS_TARGET_AVX2 static uint64_t packWord(const uint8_t* pixels, Test test) {
    return packHalf(pixels, test) | packHalf(pixels + 32 * kPixelSize<Test>, test) << 32;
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

ISLETS_TARGET_AVX2 ISLETS_FLATTEN void packIntegers(const uint8_t* pixels, size_t pixelSize, size_t count,
                                                    const IntegerRange& range, uint64_t* words) {
  packIntegersWith<Avx2<false>>(pixels, pixelSize, count, range, words);
}

ISLETS_TARGET_AVX2 ISLETS_FLATTEN void packColours(const uint8_t* pixels, size_t pixelSize, size_t count,
                                                   const ColourRange& range, uint64_t* words) {
  packColoursWith<Avx2<false>>(pixels, pixelSize, count, range, words);
}

ISLETS_TARGET_AVX2 ISLETS_FLATTEN void keepEqualPixels(WordBlock& bits, const uint8_t* pixels,
                                                       size_t pixelSize, const uint32_t* firsts,
                                                       int64_t distance) {
  keepEqualPixelsWith<Avx2<false>>(bits, pixels, pixelSize, firsts, distance);
}

ISLETS_TARGET_AVX2 ISLETS_FLATTEN void findEqualPixels(const WordBlock& wanted, const uint8_t* pixels,
                                                       size_t pixelSize, const uint32_t* firsts,
                                                       EqualPixels& found) {
  findEqualPixelsWith<Avx2<false>>(wanted, pixels, pixelSize, firsts, found);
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

// The name owns up to a compiler that leaves the loops of `runOn` at SSE2.
#ifdef ISLETS_HAS_TARGETS
constexpr std::string_view kName = "avx2";
#else
constexpr std::string_view kName = "avx2-partial";
#endif

}  // namespace

constinit const Kernel kAvx2Kernel{kName,           Instructions::kAvx2, packBytes,
                                   packIntegers,    packColours,         keepEqualPixels,
                                   findEqualPixels, expandRuns,          sumRuns};

}  // namespace islets

#endif
