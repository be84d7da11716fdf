#pragma once

#include <algorithm>
#include <cstdint>

#include "core/grid/offsets.h"
#include "core/label/problem.h"
#include "core/support/context.h"
#include "core/support/word_block.h"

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

  // Along y or z, for each foreground pixel: whether it is joined to the pixel before it, and to the one
  // after. Both are null if the axis is not a step, or the join is not transitive. Bits across a seam are
  // clear.
  struct AxisJoins {
    const uint64_t* before = nullptr;
    const uint64_t* after = nullptr;
  };

  // The link stage may write this much rubbish past the last of runLabels().
  static constexpr size_t kSpareRuns = 40;

  Strip() = default;
  Strip(const Context& context, const Problem& problem, uint32_t firstLayer, uint32_t layerCount);

  uint32_t firstLayer() const { return firstLayer_; }
  uint32_t endLayer() const { return firstLayer_ + layerCount_; }
  const Shape& shape() const { return shape_; }
  // Whether one run may start right after another, with no background between.
  bool runsCanAbut() const { return runsCanAbut_; }
  size_t rowWords() const { return rowWords_; }
  size_t layerWords() const { return layerWords_; }
  size_t wordCount() const { return layerCount_ * layerWords_; }
  uint32_t runCount() const { return rank_[wordCount()]; }

  // These can be read on either side of the strip, for two rows more than a slice is padded with.
  const uint64_t* mask() const { return mask_; }
  const uint64_t* starts() const { return starts_; }
  const uint32_t* rank() const { return rank_; }
  AxisJoins joinsInY() const { return joinsInY_; }
  AxisJoins joinsInZ() const { return joinsInZ_; }
  // The image index of each word's first pixel. Only kept for joins that compare values.
  const uint32_t* firstPixels() const { return firstPixels_.data(); }

  // An entry for each run: its parent while linking, then its component within the strip, then its final
  // label.
  uint32_t* runLabels() const { return runLabels_.data() + Kernel::kLabelsOverread; }

  // The last pixel of each run: background follows it, or another run's start.
  ISLETS_INLINE uint64_t ends(size_t word) const {
    return mask_[word] & (~rightNeighbours(mask_ + word) | rightNeighbours(starts_ + word));
  }

  // How many words back a step's row lies, and how far its pixel is in the image.
  size_t wordsBack(Offset step) const {
    return static_cast<size_t>(-step.y * int64_t(rowWords_) - step.z * int64_t(layerWords_));
  }
  int64_t pixelDistance(Offset step) const { return islets::pixelDistance(shape_, step); }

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

  // Set by the link stages: this strip's components are numbers firstComponent + 1 and on among all strips'.
  uint32_t componentCount = 0;
  uint32_t firstComponent = 0;

 private:
  struct JoinPlane {
    Offset step;
    uint64_t* joins = nullptr;
  };

  void pack(const Context& context, const Problem& problem, std::span<const JoinPlane> joinPlanes);
  void locateWords(size_t firstRow, size_t rows, uint32_t* firstPixels) const;
  void markJoins(const Kernel& kernel, const Join& join, const JoinPlane& plane, size_t block) const;
  bool markJoinsTogether(const Kernel& kernel, const Join& join, std::span<const JoinPlane> planes,
                         size_t block, EqualPixels& equal) const;
  void numberRuns(const Context& context, const Problem& problem);

  Shape shape_;
  bool runsCanAbut_ = false;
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
  AxisJoins joinsInY_;
  AxisJoins joinsInZ_;
};

}  // namespace islets
