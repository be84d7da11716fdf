#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "core/support/bits.h"
#include "core/support/compiler.h"
#include "core/support/totals.h"
#include "core/support/word_block.h"

namespace islets {

// The bytes v for which (v - low) mod 256 <= span.
struct ByteRange {
  uint8_t low;
  uint8_t span;

  bool contains(uint8_t value) const { return static_cast<uint8_t>(value - low) <= span; }
};

inline constexpr ByteRange kNonZeroBytes{1, 254};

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

// The vector primitives of one CPU family.
struct Kernel {
  // expandRuns may read this many labels before the first run's.
  static constexpr size_t kLabelsOverread = 8;

  std::string_view name;
  bool usesAvx2;

  // Sets a bit for each of `count` bytes that is in the range. The rest of the last word is cleared.
  void (*packBytes)(const uint8_t* bytes, size_t count, ByteRange range, uint64_t* words);

  // Keeps bit x of each word w if bytes[firsts[w] + x] equals the byte `distance` further on.
  void (*keepEqualBytes)(WordBlock& bits, const uint8_t* bytes, const uint32_t* firsts, int64_t distance);

  // Writes each pixel's label, or 0. `isLarge` says that the whole label image will not stay in the cache.
  void (*expandRuns)(const RunRows& rows, bool isLarge, uint32_t* out);

  // Adds each run to totals[its label].
  void (*sumRuns)(const RunList& runs, Totals* totals);
};

// The kernels that this CPU can run, best first. The last is the portable one.
std::span<const Kernel* const> availableKernels();

#ifdef ISLETS_X64
template <class Body>
ISLETS_TARGET_AVX2 ISLETS_FLATTEN auto runWithAvx2(const Body& body) {
  return body();
}
#endif

// Runs plain C++ as compiled for the kernel's CPU, where it gets popcount and wider auto-vectorisation.
// Everything that `body` calls is inlined into it, so keep it to a hot loop.
template <class Body>
auto runOn([[maybe_unused]] const Kernel& kernel, const Body& body) {
#ifdef ISLETS_X64
  if (kernel.usesAvx2) return runWithAvx2(body);
#endif
  return body();
}

}  // namespace islets
