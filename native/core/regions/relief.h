#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "core/grid/lattice.h"
#include "core/image/foreground.h"
#include "core/regions/level_queue.h"

namespace islets {

// What a watershed floods.
struct Terrain {
  ImageView image;
  bool isInverted = false;  // The highest values are flooded first.
  uint32_t connectivity = 4;
  std::optional<Foreground> mask = {};  // Pixels outside it do not exist.
};

// A terrain as whole-numbered levels on a lattice, so that one bucket queue serves every element type.
class Relief {
 public:
  static constexpr uint32_t kWall = UINT32_MAX;  // The level of the margins, and outside the mask.
  static constexpr uint32_t kDry = UINT32_MAX;   // The label of a cell that water can enter.

  struct Cell {
    uint32_t level;
    uint32_t label;
  };

  // The image has at least one pixel.
  Relief(const Context& context, const Terrain& terrain);

  const Lattice& lattice() const { return lattice_; }
  Cell operator[](size_t cell) const { return cells_[cell]; }

  // Lets water out at a cell, if it is dry. The water must not have risen above that cell yet.
  bool plantSeed(uint32_t cell, uint32_t label);
  // Gives each cell that the water reaches the label of the first to arrive, and raises it to the water's
  // level.
  void floodUpTo(uint32_t level);
  void floodAll() { floodUpTo(static_cast<uint32_t>(examples_.size() - 1)); }

  // Dry pixels get 0.
  void writeLabels(std::span<uint32_t> labels) const;
  // The present levels as samples of the image's type.
  void writeLevels(std::span<std::byte> samples) const;

 private:
  const Context& context_;
  ImageView image_;
  Lattice lattice_;
  Scratch<Cell> cells_;
  Scratch<uint32_t> examples_;  // For each level that occurs, a pixel that has it in the image.
  std::optional<LevelQueue> queue_;
};

}  // namespace islets
