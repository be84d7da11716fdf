#pragma once

// Most pixels of a label image repeat their left neighbour. Finding the exceptions with vectors, and doing
// all else once a run, lets one pass over the image renumber it, measure it or compare it with another.

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "core/image/image.h"
#include "core/simd/kernel.h"
#include "core/support/context.h"

namespace islets {

// The runs of a few thousand consecutive pixels, the background's too. A run ends with its row or its block,
// and wherever the bits of one of the images change.
class RunBlock {
 public:
  static constexpr size_t kMostPixels = 4096;

  // The images have one channel and one size, and must outlive this.
  RunBlock(const Context& context, std::span<const ImageView> images);

  // Reads the pixels from `begin` up to `end`, and calls visit() after each block.
  void readEach(size_t begin, size_t end, FunctionRef<void()> visit);

  size_t firstPixel() const { return first_; }
  size_t runCount() const { return runCount_; }
  // Where each run starts in the block, and then where the block ends.
  const uint16_t* starts() const { return starts_.data(); }
  // For the caller to fill, with a label for each run. The two methods below read it.
  std::span<uint32_t> labels() { return {labels_.data() + kBeforeLabels, runCount_}; }

  // Writes the block's part of a label image.
  void write(std::span<uint32_t> image);
  // Adds each run to totals[its label]. Of totals[0], only the bounds are right.
  void addTo(Totals* totals);

 private:
  // The kernel counts runs from 1, and may read before the first.
  static constexpr size_t kBeforeLabels = Kernel::kLabelsOverread + 1;
  static constexpr size_t kListedAtOnce = 8;
  // The kernel may read a word beyond those of the pixels.
  using Bits = std::array<uint64_t, kMostPixels / kWordBits + 2>;

  void findStarts();

  const Context& context_;
  std::span<const ImageView> images_;
  Shape shape_;
  size_t first_ = 0;
  size_t length_ = 0;
  size_t runCount_ = 0;
  Bits startBits_;
  std::array<uint16_t, kMostPixels + kListedAtOnce> starts_;
  std::array<uint32_t, kBeforeLabels + kMostPixels> labels_;
};

}  // namespace islets
