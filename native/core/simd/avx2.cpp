#include "core/simd/families.h"

#ifdef ISLETS_X64

#include <immintrin.h>

#include <array>
#include <bit>

namespace islets {
namespace {

struct alignas(32) Lanes {
  uint32_t values[8];
};

template <class Lane>
constexpr std::array<Lanes, 256> tableOf(Lane lane) {
  std::array<Lanes, 256> table{};
  for (unsigned bits = 0; bits < 256; ++bits) {
    for (unsigned x = 0; x < 8; ++x) table[bits].values[x] = lane(bits, x);
  }
  return table;
}

// Counted from the first pixel's run, so that eight labels are always enough.
constexpr auto kRunOfLane =
    tableOf([](unsigned starts, unsigned x) { return uint32_t(std::popcount(starts & ((2U << x) - 2))); });
constexpr auto kKeepLane = tableOf([](unsigned mask, unsigned x) { return 0U - (mask >> x & 1); });

ISLETS_TARGET_AVX2 inline __m256i load(const void* from) {
  return _mm256_loadu_si256(static_cast<const __m256i*>(from));
}

struct Avx2 {
  static constexpr size_t kGroup = 8;

  ISLETS_TARGET_AVX2 static uint64_t packHalf(const uint8_t* bytes, ByteRange range) {
    const __m256i offset = _mm256_sub_epi8(load(bytes), _mm256_set1_epi8(static_cast<char>(range.low)));
    const __m256i clamped = _mm256_min_epu8(offset, _mm256_set1_epi8(static_cast<char>(range.span)));
    return static_cast<uint32_t>(_mm256_movemask_epi8(_mm256_cmpeq_epi8(offset, clamped)));
  }

  ISLETS_TARGET_AVX2 static uint64_t packWord(const uint8_t* bytes, ByteRange range) {
    return packHalf(bytes, range) | packHalf(bytes + 32, range) << 32;
  }

  ISLETS_TARGET_AVX2 static const uint32_t* expandGroup(unsigned mask, unsigned starts,
                                                        const uint32_t* labels, uint32_t* out) {
    const __m256i spread =
        _mm256_permutevar8x32_epi32(load(labels + (starts & 1)), load(&kRunOfLane[starts]));
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(out), _mm256_and_si256(spread, load(&kKeepLane[mask])));
    return labels + _mm_popcnt_u32(starts);
  }
};

ISLETS_TARGET_AVX2 ISLETS_FLATTEN void packBytes(const uint8_t* bytes, size_t count, ByteRange range,
                                                 uint64_t* words) {
  packBytesWith<Avx2>(bytes, count, range, words);
}

ISLETS_TARGET_AVX2 ISLETS_FLATTEN void expandRuns(const uint64_t* mask, const uint64_t* starts,
                                                  const uint32_t* labels, size_t count, uint32_t* out) {
  expandRunsWith<Avx2>(mask, starts, labels, count, out);
}

}  // namespace

const Kernel kAvx2Kernel{"avx2", true, packBytes, expandRuns};

}  // namespace islets

#endif
