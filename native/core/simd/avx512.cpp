#include "core/simd/families.h"

#ifdef ISLETS_HAS_AVX512

#include "core/simd/avx512_intrinsics.h"

namespace islets {
namespace {

constexpr size_t kLanes = 16;

ISLETS_TARGET_AVX512 inline __m512i load(const void* from) { return _mm512_loadu_si512(from); }

ISLETS_TARGET_AVX512 inline __m512i each16(uint32_t value) {
  return _mm512_set1_epi16(static_cast<int16_t>(value));
}
ISLETS_TARGET_AVX512 inline __m512i each32(uint32_t value) {
  return _mm512_set1_epi32(static_cast<int32_t>(value));
}

// Each `passing` gives a bit for each pixel of one vector, where three bytes take the room of four.

ISLETS_TARGET_AVX512 inline __mmask64 passing(const uint8_t* bytes, ByteRange range) {
  const __m512i offset = _mm512_sub_epi8(load(bytes), _mm512_set1_epi8(static_cast<char>(range.low)));
  return _mm512_cmple_epu8_mask(offset, _mm512_set1_epi8(static_cast<char>(range.span)));
}

ISLETS_TARGET_AVX512 inline __mmask16 inRange(__m512i values, uint32_t low, uint32_t span) {
  return _mm512_cmple_epu32_mask(_mm512_sub_epi32(values, each32(low)), each32(span));
}

ISLETS_TARGET_AVX512 inline __mmask32 passing(const uint8_t* pixels, IntegerTest<uint16_t> test) {
  const __m512i kept = _mm512_and_si512(load(pixels), each16(test.kept));
  const __m512i flips = _mm512_and_si512(_mm512_srai_epi16(kept, 15), each16(test.flipped));
  const __m512i offset = _mm512_sub_epi16(_mm512_xor_si512(kept, flips), each16(test.low));
  return _mm512_cmple_epu16_mask(offset, each16(test.span));
}

ISLETS_TARGET_AVX512 inline __mmask16 passing(const uint8_t* pixels, IntegerTest<uint32_t> test) {
  const __m512i kept = _mm512_and_si512(load(pixels), each32(test.kept));
  const __m512i flips = _mm512_and_si512(_mm512_srai_epi32(kept, 31), each32(test.flipped));
  return inRange(_mm512_xor_si512(kept, flips), test.low, test.span);
}

// Sixteen pixels, and nothing past them.
template <size_t kSize>
ISLETS_TARGET_AVX512 inline __m512i loadSixteen(const uint8_t* pixels) {
  if constexpr (kSize == 4) return load(pixels);
  return _mm512_maskz_loadu_epi8(lastWordBits(kLanes * kSize), pixels);
}

// Gives each pixel of loadSixteen a lane that holds its bytes of these numbers, and 0 for a number below 0.
template <size_t kSize, int... kBytes>
ISLETS_TARGET_AVX512 inline __m512i pick(__m512i sixteen) {
  struct Choice {
    std::array<int8_t, 4 * kLanes> places;
    uint64_t kept;
  };
  static constexpr Choice kChoice = [] {
    constexpr std::array kChosen{kBytes...};
    Choice choice{};
    for (size_t at = 0; at < choice.places.size(); ++at) {
      choice.places[at] = static_cast<int8_t>(static_cast<int>(at / 4 * kSize) + kChosen[at % 4]);
      choice.kept |= uint64_t{kChosen[at % 4] >= 0} << at;
    }
    return choice;
  }();
  return _mm512_maskz_permutexvar_epi8(kChoice.kept, load(kChoice.places.data()), sixteen);
}

// The score of two 16-bit samples in each lane.
ISLETS_TARGET_AVX512 inline __m512i score(__m512i samples, uint16_t first, uint16_t second,
                                          bool addsSquares) {
  const __m512i squared = _mm512_and_si512(samples, each32(0 - uint32_t{addsSquares}));
  return _mm512_madd_epi16(samples, _mm512_add_epi16(squared, each32(first | uint32_t{second} << 16)));
}

template <size_t kSize>
ISLETS_TARGET_AVX512 inline __mmask16 passing(const uint8_t* pixels, ColourTest<kSize> test) {
  const __m512i sixteen = loadSixteen<kSize>(pixels);
  const __m512i redGreen =
      score(pick<kSize, 0, -1, 1, -1>(sixteen), test.weights[0], test.weights[1], test.addsSquares);
  const __m512i blue = score(pick<kSize, 2, -1, -1, -1>(sixteen), test.weights[2], 0, test.addsSquares);
  return inRange(_mm512_add_epi32(redGreen, blue), test.low, test.span);
}

template <size_t kSize>
ISLETS_TARGET_AVX512 inline auto passing(const uint8_t* pixels, EqualTest<kSize> test) {
  const uint8_t* others = pixels + test.bytesAway;
  if constexpr (kSize == 1) {
    return _mm512_cmpeq_epi8_mask(load(pixels), load(others));
  } else if constexpr (kSize == 2) {
    return _mm512_cmpeq_epi16_mask(load(pixels), load(others));
  } else if constexpr (kSize == 4) {
    return _mm512_cmpeq_epi32_mask(load(pixels), load(others));
  } else {
    const __m512i differences =
        pick<3, 0, 1, 2, -1>(_mm512_xor_si512(loadSixteen<3>(pixels), loadSixteen<3>(others)));
    return _mm512_testn_epi32_mask(differences, differences);
  }
}

template <bool kStreams>
struct Avx512 {
  static constexpr bool kBypassesCache = kStreams;

  template <class Test>
  ISLETS_TARGET_AVX512 static uint64_t packWord(const uint8_t* pixels, Test test) {
    constexpr size_t kSize = kPixelSize<Test>;
    if constexpr (kSize == 1) {
      return passing(pixels, test);
    } else if constexpr (kSize == 2) {
      return _mm512_kunpackd(passing(pixels + 64, test), passing(pixels, test));
    } else {
      const __mmask32 first = _mm512_kunpackw(passing(pixels + 16 * kSize, test), passing(pixels, test));
      const __mmask32 second =
          _mm512_kunpackw(passing(pixels + 48 * kSize, test), passing(pixels + 32 * kSize, test));
      return _mm512_kunpackd(second, first);
    }
  }

  // Sixteen pixels lie in at most sixteen runs. Each takes the label as many places before the last pixel's
  // as there are starts after it.
  ISLETS_TARGET_AVX512 static void expandWord(uint64_t mask, uint64_t starts, const uint32_t* before,
                                              uint32_t* out) {
    static constexpr auto kLaterPixels = [] {
      std::array<uint32_t, kLanes> later{};
      for (size_t x = 0; x < kLanes; ++x) later[x] = 0xfffeU << x & 0xffff;
      return later;
    }();
    for (size_t x = 0; x < kWordBits; x += kLanes) {
      const uint32_t* last = before + countBits(starts << (kWordBits - kLanes - x));
      const __m512i later = _mm512_and_si512(each32(static_cast<uint32_t>(starts >> x)), load(&kLaterPixels));
      const __m512i places = _mm512_sub_epi32(each32(kLanes - 1), _mm512_popcnt_epi32(later));
      const __m512i labels =
          _mm512_maskz_permutexvar_epi32(static_cast<__mmask16>(mask >> x), places, load(last + 1 - kLanes));
      if constexpr (kStreams) {
        _mm512_stream_si512(reinterpret_cast<__m512i*>(out + x), labels);
      } else {
        _mm512_storeu_si512(out + x, labels);
      }
    }
  }
};

ISLETS_TARGET_AVX512 ISLETS_FLATTEN void packBytes(const uint8_t* bytes, size_t count, ByteRange range,
                                                   uint64_t* words) {
  packBytesWith<Avx512<false>>(bytes, count, range, words);
}

ISLETS_TARGET_AVX512 ISLETS_FLATTEN void packIntegers(const uint8_t* pixels, size_t pixelSize, size_t count,
                                                      const IntegerRange& range, uint64_t* words) {
  packIntegersWith<Avx512<false>>(pixels, pixelSize, count, range, words);
}

ISLETS_TARGET_AVX512 ISLETS_FLATTEN void packColours(const uint8_t* pixels, size_t pixelSize, size_t count,
                                                     const ColourRange& range, uint64_t* words) {
  packColoursWith<Avx512<false>>(pixels, pixelSize, count, range, words);
}

ISLETS_TARGET_AVX512 ISLETS_FLATTEN void keepEqualPixels(WordBlock& bits, const uint8_t* pixels,
                                                         size_t pixelSize, const uint32_t* firsts,
                                                         int64_t distance) {
  keepEqualPixelsWith<Avx512<false>>(bits, pixels, pixelSize, firsts, distance);
}

ISLETS_TARGET_AVX512 ISLETS_FLATTEN void findEqualPixels(const WordBlock& wanted, const uint8_t* pixels,
                                                         size_t pixelSize, const uint32_t* firsts,
                                                         EqualPixels& found) {
  findEqualPixelsWith<Avx512<false>>(wanted, pixels, pixelSize, firsts, found);
}

ISLETS_TARGET_AVX512 ISLETS_FLATTEN void expandRuns(const RunRows& rows, bool isLarge, uint32_t* out) {
  if (!isLarge) return expandRunsWith<Avx512<false>>(rows, out);
  expandRunsWith<Avx512<true>>(rows, out);
  _mm_sfence();
}

void sumRuns(const RunList& runs, Totals* totals) { kAvx2Kernel.sumRuns(runs, totals); }

}  // namespace

constinit const Kernel kAvx512Kernel{"avx512",    Instructions::kAvx512, packBytes,       packIntegers,
                                     packColours, keepEqualPixels,       findEqualPixels, expandRuns,
                                     sumRuns};

}  // namespace islets

#endif
