#pragma once

// What follows from the way in which a component's runs touch.

#include <array>
#include <cstdint>
#include <vector>

#include "core/measure/label_runs.h"

namespace islets::measure {

enum class Touch : uint8_t { kBySide, kBySideOrCorner };

// Splits a 2D component into its connected pieces.
class Pieces {
 public:
  // Returns how many there are.
  uint32_t find(const Context& context, Runs runs, Touch touch);
  // Pieces are numbered from 1, in raster order.
  uint32_t of(size_t run) const { return numbers_[run + 1]; }

 private:
  std::vector<uint32_t> numbers_;
};

// Pieces less holes, with 8-connected pixels.
int64_t eulerNumberOfSlice(const Context& context, Runs runs);

// Pieces less tunnels plus cavities, with 26-connected voxels. `buffer` is working memory.
int64_t eulerNumberOfVolume(const Context& context, Runs runs, std::vector<Run>& buffer);

// The area of the voxel faces that the component does not share with itself.
double surfaceArea(const Context& context, Runs runs, const Spacing& spacing);

// For each step in kBlockOffsets that leads to a later voxel, how many of the component's voxels it leads out
// of the component. The opposite step gives the same.
using Exits = std::array<uint32_t, 13>;
Exits exitsOf(const Context& context, Runs runs);

}  // namespace islets::measure
