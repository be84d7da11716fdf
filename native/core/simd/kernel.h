#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "core/simd/totals.h"
#include "core/support/bits.h"
#include "core/support/compiler.h"
#include "core/support/word_block.h"

namespace islets {

// The bytes v for which (v - low) mod 256 <= span.
struct ByteRange {
  uint8_t low;
  uint8_t span;

  bool contains(uint8_t value) const { return static_cast<uint8_t>(value - low) <= span; }
};

inline constexpr ByteRange kNonZeroBytes{1, 254};

// The same for pixels that are read as one unsigned integer, of two or four bytes.
struct IntegerRange {
  uint32_t low;
  uint32_t span;
  uint32_t kept = UINT32_MAX;  // The other bits are cleared first.
  // Then these are inverted, if the top bit is set. That puts the bits of floats in order.
  uint32_t flipped = 0;
};

// The same for the score of a pixel of three or four bytes: a weighted sum of its red, green and blue.
struct ColourRange {
  uint32_t low;
  uint32_t span;
  std::array<int16_t, 3> weights;  // Between -32000 and 32000.
  bool addsSquares = false;        // The square of each sample counts too, which makes a distance.
};

// Rows of runs. The pixels where `mask` is set have labels[number of `starts` bits up to the pixel].
struct RunRows {
  const uint64_t* mask;
  const uint64_t* starts;
  const uint32_t* labels;
  size_t width;
  size_t rowWords;  // Bits past the width are clear, and a word past the last row can be read.
  size_t rowCount;
  bool runsCanAbut;  // Whether one run may start right after another, with no background between.
};

// Runs in part of a row. Run i has labels[i], and covers x + edges[2i] up to, but not including, x + edges[2i
// + 1].
struct RunList {
  const uint32_t* labels;
  const uint16_t* edges;  // Below 32768.
  size_t count;
  uint32_t x;
  uint32_t y;
  uint32_t z;
};

// For two or three distances, and each word of a block: the pixels that equal the one that far on.
struct EqualPixels {
  static constexpr size_t kMostDistances = 3;

  size_t distanceCount = 0;
  std::array<int64_t, kMostDistances> distances{};
  std::array<std::array<uint64_t, kBlockWords>, kMostDistances> words{};
};

// What plain loops can be compiled for.
enum class Instructions : uint8_t { kBaseline, kAvx2, kAvx512 };

// The vector primitives of one CPU family.
struct Kernel {
  // expandRuns may read this many labels before the first run's.
  static constexpr size_t kLabelsOverread = 16;

  std::string_view name;
  Instructions instructions;

  // Sets a bit for each of `count` bytes that is in the range. The rest of the last word is cleared.
  void (*packBytes)(const uint8_t* bytes, size_t count, ByteRange range, uint64_t* words);

  // Likewise for `count` pixels of `pixelSize` bytes, which need no alignment.
  void (*packIntegers)(const uint8_t* pixels, size_t pixelSize, size_t count, const IntegerRange& range,
                       uint64_t* words);
  void (*packColours)(const uint8_t* pixels, size_t pixelSize, size_t count, const ColourRange& range,
                      uint64_t* words);

  // Keeps bit x of each word w if pixel firsts[w] + x has the bytes of the pixel `distance` further on.
  // A pixel has one to four bytes.
  void (*keepEqualPixels)(WordBlock& bits, const uint8_t* pixels, size_t pixelSize, const uint32_t* firsts,
                          int64_t distance);

  // Compares likewise at several distances in one sweep, for a caller that goes through the image in order.
  // Only the words that are occupied in `wanted` are written.
  void (*findEqualPixels)(const WordBlock& wanted, const uint8_t* pixels, size_t pixelSize,
                          const uint32_t* firsts, EqualPixels& found);

  // Writes each pixel's label, or 0. `isLarge` says that the whole label image will not stay in the cache.
  void (*expandRuns)(const RunRows& rows, bool isLarge, uint32_t* out);

  // Adds each run to totals[its label].
  void (*sumRuns)(const RunList& runs, Totals* totals);
};

// The kernels that this CPU can run, best first. The last is the portable one.
std::span<const Kernel* const> availableKernels();

#ifdef ISLETS_HAS_TARGETS
template <class Body>
ISLETS_TARGET_AVX2 ISLETS_FLATTEN auto runWithAvx2(const Body& body) {
  return body();
}
#endif

#ifdef ISLETS_HAS_AVX512
template <class Body>
ISLETS_TARGET_AVX512 ISLETS_FLATTEN auto runWithAvx512(const Body& body) {
  return body();
}
#endif

// Runs plain C++ as compiled for the kernel's CPU, where it gets popcount and wider auto-vectorisation.
// Everything that `body` calls is inlined into it, so keep it to a hot loop. MSVC cannot compile one
// function for another CPU, so there only the primitives above use AVX2.
template <class Body>
auto runOn([[maybe_unused]] const Kernel& kernel, const Body& body) {
#ifdef ISLETS_HAS_TARGETS
  if (kernel.instructions >= Instructions::kAvx2) return runWithAvx2(body);
#endif
  return body();
}

// For the few loops that gain enough from AVX-512 to be compiled a third time.
template <class Body>
auto runOnWidest(const Kernel& kernel, const Body& body) {
#ifdef ISLETS_HAS_AVX512
  if (kernel.instructions == Instructions::kAvx512) return runWithAvx512(body);
#endif
  return runOn(kernel, body);
}

}  // namespace islets
