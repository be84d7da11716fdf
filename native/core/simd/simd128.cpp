#include "core/simd/families.h"

#ifdef __wasm_simd128__

#include <wasm_simd128.h>

namespace islets {
namespace {

// Each `passing` gives a byte for each of 16 pixels: all ones if it passes the test.

v128_t passing(const uint8_t* bytes, ByteRange range) {
  return wasm_u8x16_le(wasm_i8x16_sub(wasm_v128_load(bytes), wasm_u8x16_splat(range.low)),
                       wasm_u8x16_splat(range.span));
}

// A canvas's pixels, which are what a page brings. Red and blue, then green and alpha, are pairs of 16 bits.
v128_t passing(const uint8_t* pixels, ColourTest<4> test) {
  const auto pairs = [](int16_t first, int16_t second) {
    return wasm_i16x8_make(first, second, first, second, first, second, first, second);
  };
  const v128_t squares = wasm_i16x8_splat(test.addsSquares ? -1 : 0);
  const auto score = [&](v128_t samples, v128_t weights) {
    return wasm_i32x4_dot_i16x8(samples, wasm_i16x8_add(weights, wasm_v128_and(samples, squares)));
  };
  const auto four = [&](size_t x) {
    const v128_t rgba = wasm_v128_load(pixels + 4 * x);
    const v128_t redAndBlue = wasm_v128_and(rgba, wasm_i32x4_splat(0x00ff00ff));
    const v128_t green = wasm_v128_and(wasm_u32x4_shr(rgba, 8), wasm_i32x4_splat(0xff));
    const v128_t scores = wasm_i32x4_add(score(redAndBlue, pairs(test.weights[0], test.weights[2])),
                                         score(green, pairs(test.weights[1], 0)));
    return wasm_u32x4_le(wasm_i32x4_sub(scores, wasm_u32x4_splat(test.low)), wasm_u32x4_splat(test.span));
  };
  return wasm_i8x16_narrow_i16x8(wasm_i16x8_narrow_i32x4(four(0), four(4)),
                                 wasm_i16x8_narrow_i32x4(four(8), four(12)));
}

struct Simd128 : PlainStores {
  template <class Test>
  static auto packWord(const uint8_t* pixels, Test test) -> decltype(passing(pixels, test), uint64_t{}) {
    uint64_t word = 0;
    for (size_t x = 0; x < kWordBits; x += 16)
      word |=
          uint64_t{static_cast<uint16_t>(wasm_i8x16_bitmask(passing(pixels + x * kPixelSize<Test>, test)))}
          << x;
    return word;
  }

  // A swizzle gives 0 for a place that is out of range.
  static void expandSeparate(size_t mask, const uint32_t* last, uint32_t* out) {
    const v128_t lastFour = wasm_v128_load(last - 3);
    for (size_t half = 0; half < 2; ++half) {
      const v128_t places = wasm_v128_load(kSeparateShuffles[mask].bytes + 16 * half);
      wasm_v128_store(out + 4 * half, wasm_i8x16_swizzle(lastFour, places));
    }
  }

  // Four pixels lie in at most four runs, which end at the run of the last of them.
  static void expandAbutting(size_t mask, size_t starts, const uint32_t* last, uint32_t* out) {
    const uint8_t* places = kAbuttingPlaces[starts].data();
    for (size_t first = 0; first < kGroup; first += 4) {
      const int lastPlace = places[first + 3];
      const v128_t fourRuns = wasm_v128_load(last - 7 + (lastPlace - 3));
      const v128_t run =
          wasm_i8x16_sub(wasm_i8x16_swizzle(wasm_v128_load32_zero(places + first),
                                            wasm_i32x4_make(0, 0x01010101, 0x02020202, 0x03030303)),
                         wasm_i8x16_splat(static_cast<int8_t>(lastPlace - 3)));
      // Run r is bytes 4r to 4r + 3. The shuffles have their top bits set exactly where the mask is clear.
      const v128_t bytes = wasm_i8x16_add(wasm_i8x16_shl(run, 2), wasm_i32x4_splat(0x03020100));
      const v128_t clearBits =
          wasm_v128_and(wasm_v128_load(kSeparateShuffles[mask].bytes + 4 * first), wasm_u8x16_splat(0x80));
      wasm_v128_store(out + first, wasm_i8x16_swizzle(fourRuns, wasm_v128_or(bytes, clearBits)));
    }
  }
};

}  // namespace

constinit const Kernel kSimd128Kernel = kernelOf<Simd128>("simd128");

}  // namespace islets

#endif
