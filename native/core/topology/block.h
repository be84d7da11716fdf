#pragma once

#include <array>
#include <cstdint>

namespace islets {

// The 3 × 3 × 3 block around a pixel. A set of its cells is a word with a bit for each of kBlockOffsets.
class Block {
 public:
  static constexpr uint32_t kCells = 27;
  static constexpr uint32_t kCentre = 13;

  // 4 or 8 for an image; 6, 18 or 26 for a volume.
  explicit Block(uint32_t connectivity);

  // Splits the cells, which must not include the centre, into connected groups. Returns one neighbour of the
  // centre from each group that has any.
  uint32_t representatives(uint32_t cells) const {
    return (cells & ~kMiddleSlice) == 0 ? inMiddleSlice_[cells >> kSliceCells] : findRepresentatives(cells);
  }

 private:
  static constexpr uint32_t kSliceCells = 9;
  static constexpr uint32_t kMiddleSlice = 0x1ffU << kSliceCells;

  uint32_t withNeighbours(uint32_t cells) const;
  uint32_t findRepresentatives(uint32_t cells) const;

  uint32_t connectivity_;
  uint32_t neighbours_;
  std::array<uint32_t, 1U << kSliceCells> inMiddleSlice_{};
};

}  // namespace islets
