#include "core/image/grey_avx2.h"

#include "core/image/luma.h"

#ifdef ISLETS_X64
#include <immintrin.h>
#endif

namespace islets {

#ifdef ISLETS_X64
namespace {

constexpr GreyWeights kLuma = kLumaWeights;
constexpr size_t kPixelsAtOnce = 32;

// Eight pixels, each in 32 bits. For three channels it reads four bytes too many.
template <size_t kChannels>
ISLETS_TARGET_AVX2 ISLETS_INLINE __m256i loadPixels(const uint8_t* pixels) {
  if constexpr (kChannels == 4) return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(pixels));
  const auto* halves = reinterpret_cast<const __m128i*>(pixels);
  const __m256i packed = _mm256_loadu2_m128i(reinterpret_cast<const __m128i*>(pixels + 12), halves);
  return _mm256_shuffle_epi8(packed,
                             _mm256_setr_epi8(0, 1, 2, -1, 3, 4, 5, -1, 6, 7, 8, -1, 9, 10, 11, -1,  //
                                              0, 1, 2, -1, 3, 4, 5, -1, 6, 7, 8, -1, 9, 10, 11, -1));
}

// An eighth of each pixel's weighted sum, with the half that rounds it. The multiplier takes weights below
// 128, so each is split into eighths and a remainder.
ISLETS_TARGET_AVX2 ISLETS_INLINE __m256i eighthsOfSums(__m256i pixels) {
  const __m256i eighths = _mm256_set1_epi32(kLuma.red / 8 | kLuma.green / 8 << 8 | kLuma.blue / 8 << 16);
  const __m256i rests = _mm256_set1_epi32(kLuma.red % 8 | kLuma.green % 8 << 8 | kLuma.blue % 8 << 16);
  const __m256i most = _mm256_madd_epi16(_mm256_maddubs_epi16(pixels, eighths), _mm256_set1_epi16(8));
  const __m256i rest = _mm256_madd_epi16(_mm256_maddubs_epi16(pixels, rests), _mm256_set1_epi16(1));
  const __m256i half = _mm256_set1_epi32(kLuma.total / 2);
  return _mm256_srli_epi32(_mm256_add_epi32(_mm256_add_epi32(most, rest), half), 3);
}

// Sixteen greys of 16 bits. Multiplying by ⌈2²² / 125⌉ divides every such sum exactly.
template <size_t kChannels>
ISLETS_TARGET_AVX2 ISLETS_INLINE __m256i greysOf(const uint8_t* pixels) {
  constexpr auto kReciprocal = static_cast<int16_t>((1 << 22) / (kLuma.total / 8) + 1);
  const __m256i sums = _mm256_packus_epi32(eighthsOfSums(loadPixels<kChannels>(pixels)),
                                           eighthsOfSums(loadPixels<kChannels>(pixels + 8 * kChannels)));
  return _mm256_srli_epi16(_mm256_mulhi_epu16(sums, _mm256_set1_epi16(kReciprocal)), 22 - 16);
}

template <size_t kChannels>
ISLETS_TARGET_AVX2 size_t writeLuma(const uint8_t* pixels, std::span<uint8_t> greys) {
  constexpr size_t kPixelsOverread = 2;
  // Packing works within each half of a vector, and so leaves groups of four pixels out of order.
  const __m256i order = _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
  size_t done = 0;
  for (; done + kPixelsAtOnce + kPixelsOverread <= greys.size(); done += kPixelsAtOnce) {
    const uint8_t* from = pixels + done * kChannels;
    const __m256i bytes =
        _mm256_packus_epi16(greysOf<kChannels>(from), greysOf<kChannels>(from + 16 * kChannels));
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(&greys[done]), _mm256_permutevar8x32_epi32(bytes, order));
  }
  return done;
}

}  // namespace

size_t writeLumaWithAvx2(const Kernel& kernel, const uint8_t* pixels, size_t channels,
                         std::span<uint8_t> greys) {
  if (kernel.instructions < Instructions::kAvx2) return 0;
  return channels == 3 ? writeLuma<3>(pixels, greys) : writeLuma<4>(pixels, greys);
}
#else
size_t writeLumaWithAvx2(const Kernel&, const uint8_t*, size_t, std::span<uint8_t>) { return 0; }
#endif

}  // namespace islets
