#include "core/simd/families.h"

#ifdef ISLETS_ARM64

#include <arm_neon.h>

namespace islets {
namespace {

struct Neon : PlainStores {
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

  // A table look-up gives 0 for a place that is out of range.
  static void expandSeparate(size_t mask, const uint32_t* last, uint32_t* out) {
    const uint8x16_t lastFour = vreinterpretq_u8_u32(vld1q_u32(last - 3));
    for (size_t half = 0; half < 2; ++half) {
      const uint8x16_t places = vld1q_u8(kSeparateShuffles[mask].bytes + 16 * half);
      vst1q_u32(out + 4 * half, vreinterpretq_u32_u8(vqtbl1q_u8(lastFour, places)));
    }
  }

  static void expandAbutting(size_t mask, size_t starts, const uint32_t* last, uint32_t* out) {
    const uint8x16x2_t lastEight{
        {vreinterpretq_u8_u32(vld1q_u32(last - 7)), vreinterpretq_u8_u32(vld1q_u32(last - 3))}};
    const uint16x8_t runs = vmovl_u8(vld1_u8(kAbuttingPlaces[starts].data()));
    for (size_t half = 0; half < 2; ++half) {
      // Run r is bytes 4r to 4r + 3. The shuffles have their top bits set exactly where the mask is clear.
      const uint32x4_t run = vmovl_u16(half == 0 ? vget_low_u16(runs) : vget_high_u16(runs));
      const uint8x16_t places = vreinterpretq_u8_u32(vmlaq_n_u32(vdupq_n_u32(0x03020100), run, 0x04040404));
      const uint8x16_t clearBits =
          vandq_u8(vld1q_u8(kSeparateShuffles[mask].bytes + 16 * half), vdupq_n_u8(0x80));
      vst1q_u32(out + 4 * half, vreinterpretq_u32_u8(vqtbl2q_u8(lastEight, vorrq_u8(places, clearBits))));
    }
  }
};

void expandRuns(const RunRows& rows, bool /*isLarge*/, uint32_t* out) { expandRunsWith<Neon>(rows, out); }

}  // namespace

const Kernel kNeonKernel{"neon",     false,     packBytesWith<Neon>, keepEqualBytesWith<Neon>,
                         expandRuns, sumEachRun};

}  // namespace islets

#endif
