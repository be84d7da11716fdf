#pragma once

#include <algorithm>
#include <cstdint>

#include "core/label/problem.h"
#include "core/support/bits.h"
#include "core/support/context.h"

namespace islets {

// Consecutive layers, packed into bits and cut into runs: stages 1 and 2 of docs/architecture.md.
//
// A run is a row's longest stretch of joined pixels. Runs are numbered from 1 in raster order, and the run at
// a pixel is its word's `rank` plus the `starts` bits up to the pixel. Every row ends in clear bits and every
// slice in clear rows, as many as the neighbourhood reaches. So a neighbour is always a fixed number of bits
// away, and the link stages sweep the words without minding edges.
class Strip {
 public:
  struct Row {
    uint32_t y;
    uint32_t z;
    size_t word;
    size_t pixel;  // Index in the whole image.
  };

  // Stages work through this many words at a time, which keeps their lists in the first-level cache.
  static constexpr size_t kBlockWords = 64;

  Strip() = default;
  Strip(const Context& context, const Problem& problem, uint32_t firstLayer, uint32_t layerCount);

  uint32_t firstLayer() const { return firstLayer_; }
  uint32_t endLayer() const { return firstLayer_ + layerCount_; }
  const Shape& shape() const { return shape_; }
  size_t rowWords() const { return rowWords_; }
  size_t layerWords() const { return layerWords_; }
  size_t wordCount() const { return layerCount_ * layerWords_; }
  uint32_t runCount() const { return rank_[wordCount()]; }

  // These three can be read from two rows before the strip to three words after it.
  const uint64_t* mask() const { return mask_; }
  const uint64_t* starts() const { return starts_; }
  const uint32_t* rank() const { return rank_; }
  // The image index of each word's first pixel. Only kept for joins that compare values.
  const uint32_t* firstPixels() const { return firstPixels_.data(); }

  // An entry for each run: its parent while linking, then its component within the strip, then its final
  // label.
  uint32_t* runLabels() const { return runLabels_.data(); }

  ISLETS_INLINE uint64_t ends(size_t word) const {
    return mask_[word] & (~rightNeighbours(mask_ + word) | rightNeighbours(starts_ + word));
  }

  Row row(uint32_t y, uint32_t z) const {
    const size_t word =
        shape_.isVolume ? (z - firstLayer_) * layerWords_ + y * rowWords_ : (y - firstLayer_) * rowWords_;
    return {y, z, word, shape_.index(0, y, z)};
  }

  template <class Visit>
  ISLETS_INLINE void forEachRow(uint32_t beginLayer, uint32_t endLayer, Visit visit) const {
    const uint32_t rowsPerLayer = shape_.isVolume ? shape_.height : 1;
    for (uint32_t layer = beginLayer; layer < endLayer; ++layer) {
      for (uint32_t y = 0; y < rowsPerLayer; ++y) visit(shape_.isVolume ? row(y, layer) : row(layer, 0));
    }
  }

  template <class Visit>
  ISLETS_INLINE void forEachRow(Visit visit) const {
    forEachRow(firstLayer_, endLayer(), visit);
  }

  // Calls visit(label, row, first x, last x) in raster order. A very long run may come in several pieces.
  template <class Visit>
  ISLETS_INLINE void forEachRun(const Context& context, Visit visit) const {
    forEachRow([&](const Row& row) {
      context.throwIfCancelled();
      for (size_t word = 0; word < rowWords_; word += kBlockWords) forEachRunInBlock(row, word, visit);
    });
  }

  // Set by the link stages: this strip's components are numbers firstComponent + 1 and on among all strips'.
  uint32_t componentCount = 0;
  uint32_t firstComponent = 0;

 private:
  void pack(const Context& context, const Problem& problem);
  void markJoinsToTheLeft(const Context& context, const Join& join);
  void numberRuns(const Context& context, const Problem& problem);

  template <class Visit>
  ISLETS_INLINE void forEachRunInBlock(const Row& row, size_t firstWord, Visit& visit) const {
    constexpr size_t kAtOnce = 4;
    uint32_t firsts[kBlockWords * kWordBits + kAtOnce];
    uint32_t lasts[kBlockWords * kWordBits + kAtOnce];
    const size_t begin = row.word + firstWord;
    const size_t end = row.word + std::min(rowWords_, firstWord + kBlockWords);
    auto x = static_cast<uint32_t>(firstWord * kWordBits);
    const auto position = [&x](uint64_t bits) { return x + lowestBit(bits); };

    const size_t carriedIn = mask_[begin] & ~starts_[begin] & 1;
    firsts[0] = x;
    uint32_t* firstsEnd = firsts + carriedIn;
    uint32_t* lastsEnd = lasts;
    for (size_t word = begin; word < end; ++word, x += kWordBits) {
      firstsEnd = appendSetBits<kAtOnce>(starts_[word], firstsEnd, position);
      lastsEnd = appendSetBits<kAtOnce>(ends(word), lastsEnd, position);
    }
    *lastsEnd = x - 1;  // For a run that goes on into the next block.

    const uint32_t* labels = runLabels() + rank_[begin] + 1 - carriedIn;
    for (ptrdiff_t run = 0; run < firstsEnd - firsts; ++run) visit(labels[run], row, firsts[run], lasts[run]);
  }

  Shape shape_;
  uint32_t firstLayer_ = 0;
  uint32_t layerCount_ = 0;
  size_t rowWords_ = 0;
  size_t layerWords_ = 0;
  Scratch<uint64_t> planes_;
  Scratch<uint32_t> ranks_;
  Scratch<uint32_t> firstPixels_;
  Scratch<uint32_t> runLabels_;
  uint64_t* mask_ = nullptr;
  uint64_t* starts_ = nullptr;
  uint32_t* rank_ = nullptr;
};

}  // namespace islets
