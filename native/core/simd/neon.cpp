#include "core/simd/families.h"

#ifdef ISLETS_ARM64

#include <arm_neon.h>

#include <array>
#include <bit>

namespace islets {
namespace {

struct Shuffle {
  uint8_t bytes[16];
};

// For four pixels, indexed by mask * 16 + starts. Runs are counted from the first pixel's, and an index out
// of range makes the table look-up write 0.
constexpr auto kShuffles = [] {
  std::array<Shuffle, 256> table{};
  for (unsigned index = 0; index < 256; ++index) {
    for (unsigned byte = 0; byte < 16; ++byte) {
      const unsigned x = byte / 4;
      const unsigned run = std::popcount(index & ((2U << x) - 2));
      table[index].bytes[byte] =
          static_cast<uint8_t>((index >> (4 + x) & 1) != 0 ? run * 4 + byte % 4 : 0xff);
    }
  }
  return table;
}();

struct Neon {
  static constexpr size_t kGroup = 4;

  static uint64_t packWord(const uint8_t* bytes, ByteRange range) {
    // NEON has no move-mask: give each lane its bit's weight, then add neighbours three times.
    const uint8x16_t weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201));
    const auto weigh = [&](size_t x) {
      const uint8x16_t offset = vsubq_u8(vld1q_u8(bytes + x), vdupq_n_u8(range.low));
      return vandq_u8(vcleq_u8(offset, vdupq_n_u8(range.span)), weights);
    };
    const uint8x16_t quarters = vpaddq_u8(vpaddq_u8(weigh(0), weigh(16)), vpaddq_u8(weigh(32), weigh(48)));
    return vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(quarters, quarters)), 0);
  }

  static const uint32_t* expandGroup(unsigned mask, unsigned starts, const uint32_t* labels, uint32_t* out) {
    constexpr uint64_t kBitCountOfNibble = 0x4332322132212110;
    const uint8x16_t nearby = vreinterpretq_u8_u32(vld1q_u32(labels + (starts & 1)));
    vst1q_u32(out, vreinterpretq_u32_u8(vqtbl1q_u8(nearby, vld1q_u8(kShuffles[mask * 16 + starts].bytes))));
    return labels + (kBitCountOfNibble >> starts * 4 & 0xf);
  }
};

}  // namespace

const Kernel kNeonKernel{"neon", false, packBytesWith<Neon>, expandRunsWith<Neon>};

}  // namespace islets

#endif
