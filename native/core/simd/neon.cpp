#include "core/simd/families.h"

#ifdef ISLETS_ARM64

#include <arm_neon.h>

namespace islets {
namespace {

// Each `passing` gives a byte for each of 16 pixels: all ones if it passes the test.

uint8x16_t passing(const uint8_t* bytes, ByteRange range) {
  return vcleq_u8(vsubq_u8(vld1q_u8(bytes), vdupq_n_u8(range.low)), vdupq_n_u8(range.span));
}

uint8x16_t narrow(uint16x8_t first, uint16x8_t second) {
  return vuzp1q_u8(vreinterpretq_u8_u16(first), vreinterpretq_u8_u16(second));
}

uint16x8_t narrow(uint32x4_t first, uint32x4_t second) {
  return vuzp1q_u16(vreinterpretq_u16_u32(first), vreinterpretq_u16_u32(second));
}

uint32x4_t inRange(uint32x4_t values, uint32_t low, uint32_t span) {
  return vcleq_u32(vsubq_u32(values, vdupq_n_u32(low)), vdupq_n_u32(span));
}

uint8x16_t passing(const uint8_t* pixels, IntegerTest<uint16_t> test) {
  const auto eight = [&](size_t x) {
    const uint16x8_t kept = vandq_u16(vreinterpretq_u16_u8(vld1q_u8(pixels + 2 * x)), vdupq_n_u16(test.kept));
    const uint16x8_t flips = vandq_u16(vcltzq_s16(vreinterpretq_s16_u16(kept)), vdupq_n_u16(test.flipped));
    return vcleq_u16(vsubq_u16(veorq_u16(kept, flips), vdupq_n_u16(test.low)), vdupq_n_u16(test.span));
  };
  return narrow(eight(0), eight(8));
}

uint8x16_t passing(const uint8_t* pixels, IntegerTest<uint32_t> test) {
  const auto four = [&](size_t x) {
    const uint32x4_t kept = vandq_u32(vreinterpretq_u32_u8(vld1q_u8(pixels + 4 * x)), vdupq_n_u32(test.kept));
    const uint32x4_t flips = vandq_u32(vcltzq_s32(vreinterpretq_s32_u32(kept)), vdupq_n_u32(test.flipped));
    return inRange(veorq_u32(kept, flips), test.low, test.span);
  };
  return narrow(narrow(four(0), four(4)), narrow(four(8), four(12)));
}

// A vector for each byte of a pixel.
template <size_t kSize>
auto deinterleave(const uint8_t* pixels) {
  if constexpr (kSize == 1) {
    return uint8x16x2_t{{vld1q_u8(pixels), vdupq_n_u8(0)}};
  } else if constexpr (kSize == 2) {
    return vld2q_u8(pixels);
  } else if constexpr (kSize == 3) {
    return vld3q_u8(pixels);
  } else {
    return vld4q_u8(pixels);
  }
}

template <size_t kSize>
uint8x16_t passing(const uint8_t* pixels, ColourTest<kSize> test) {
  const auto channels = deinterleave<kSize>(pixels);
  const int16x8_t squares = vdupq_n_s16(test.addsSquares ? -1 : 0);
  const auto eight = [&](bool isSecond) {
    int32x4_t low = vdupq_n_s32(0);
    int32x4_t high = low;
    for (size_t channel = 0; channel < 3; ++channel) {
      const uint8x16_t bytes = channels.val[channel];
      const int16x8_t samples =
          vreinterpretq_s16_u16(isSecond ? vmovl_high_u8(bytes) : vmovl_u8(vget_low_u8(bytes)));
      const int16x8_t factors = vaddq_s16(vandq_s16(samples, squares), vdupq_n_s16(test.weights[channel]));
      low = vmlal_s16(low, vget_low_s16(samples), vget_low_s16(factors));
      high = vmlal_high_s16(high, samples, factors);
    }
    return narrow(inRange(vreinterpretq_u32_s32(low), test.low, test.span),
                  inRange(vreinterpretq_u32_s32(high), test.low, test.span));
  };
  return narrow(eight(false), eight(true));
}

template <size_t kSize>
uint8x16_t passing(const uint8_t* pixels, EqualTest<kSize> test) {
  const auto ours = deinterleave<kSize>(pixels);
  const auto theirs = deinterleave<kSize>(pixels + test.bytesAway);
  uint8x16_t equal = vceqq_u8(ours.val[0], theirs.val[0]);
  for (size_t byte = 1; byte < kSize; ++byte)
    equal = vandq_u8(equal, vceqq_u8(ours.val[byte], theirs.val[byte]));
  return equal;
}

struct Neon : PlainStores {
  template <class Test>
  static uint64_t packWord(const uint8_t* pixels, Test test) {
    // NEON has no move-mask: give each lane its bit's weight, then add neighbours three times.
    const uint8x16_t weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201));
    const auto weigh = [&](size_t x) {
      return vandq_u8(passing(pixels + x * kPixelSize<Test>, test), weights);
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

}  // namespace

constinit const Kernel kNeonKernel = kernelOf<Neon>("neon");

}  // namespace islets

#endif
