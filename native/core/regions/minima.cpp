#include "core/regions/minima.h"

#include <array>

#include "core/image/pixel_order.h"

namespace islets {
namespace {

std::vector<uint32_t> sortedByLevel(const Context& context, const Relief& relief,
                                    std::span<const uint32_t> cells) {
  std::vector<uint32_t> levels(cells.size());
  std::transform(cells.begin(), cells.end(), levels.begin(),
                 [&](uint32_t cell) { return relief[cell].level; });
  std::vector<uint32_t> sorted;
  sorted.reserve(cells.size());
  for (const uint32_t place : sortByKey(context, levels)) sorted.push_back(cells[place]);
  return sorted;
}

// The lowest level in blocks of side 1, 2, 4 and so on, with which a search of a ball looks only at the
// blocks that could hold a lower pixel. Its cost hardly depends on the radius.
class MinimumPyramid {
 public:
  MinimumPyramid(const Context& context, const Relief& relief) {
    Shape shape = relief.lattice().shape();
    tiers_.push_back({shape, context.scratch<uint32_t>(shape.pixels())});
    relief.lattice().forEachPixel(
        context, [&](size_t pixel, size_t cell) { tiers_[0].levels[pixel] = relief[cell].level; });
    while (shape.pixels() > 1) {
      const Shape halved{(shape.width + 1) / 2, (shape.height + 1) / 2, (shape.depth + 1) / 2};
      Scratch<uint32_t> lowest = context.scratch<uint32_t>(halved.pixels());
      std::fill(lowest.begin(), lowest.end(), Relief::kWall);
      forEachRowPiece(shape, 0, shape.pixels(), [&](size_t first, Offset place, size_t length) {
        uint32_t* const row = &lowest[halved.index(0, place.y / 2, place.z / 2)];
        for (size_t x = 0; x < length; ++x)
          row[x / 2] = std::min(row[x / 2], tiers_.back().levels[first + x]);
      });
      tiers_.push_back({halved, std::move(lowest)});
      shape = halved;
    }
  }

  bool hasLowerWithin(size_t pixel, double squaredRadius) const {
    const Shape& shape = tiers_[0].shape;
    const size_t row = pixel / shape.width;
    const Ball ball{{pixel % shape.width, row % shape.height, row / shape.height}, squaredRadius};
    return search(ball, tiers_[0].levels[pixel], tiers_.size() - 1, {});
  }

 private:
  using Place = std::array<size_t, 3>;

  struct Tier {
    Shape shape;
    Scratch<uint32_t> levels;
  };

  struct Ball {
    Place centre;
    double squaredRadius;

    bool meets(size_t tier, Place block) const {
      double squared = 0;
      for (size_t axis = 0; axis < centre.size(); ++axis) {
        const size_t nearest = std::clamp(centre[axis], block[axis] << tier, ((block[axis] + 1) << tier) - 1);
        const double gap = static_cast<double>(nearest) - static_cast<double>(centre[axis]);
        squared += gap * gap;
      }
      return squared <= squaredRadius;
    }
  };

  bool search(const Ball& ball, uint32_t level, size_t tier, Place block) const {
    if (!ball.meets(tier, block)) return false;
    if (tiers_[tier].levels[tiers_[tier].shape.index(block[0], block[1], block[2])] >= level) return false;
    if (tier == 0) return true;
    const Shape& finer = tiers_[tier - 1].shape;
    for (size_t z = 2 * block[2]; z < std::min<size_t>(2 * block[2] + 2, finer.depth); ++z) {
      for (size_t y = 2 * block[1]; y < std::min<size_t>(2 * block[1] + 2, finer.height); ++y) {
        for (size_t x = 2 * block[0]; x < std::min<size_t>(2 * block[0] + 2, finer.width); ++x) {
          if (search(ball, level, tier - 1, {x, y, z})) return true;
        }
      }
    }
    return false;
  }

  std::vector<Tier> tiers_;
};

// Whether one of these steps leads down.
bool hasLowerAt(const Relief& relief, uint32_t cell, std::span<const uint32_t> steps) {
  uint32_t lowest = Relief::kWall;
  for (const uint32_t step : steps) lowest = std::min(lowest, relief[cell + step].level);
  return lowest < relief[cell].level;
}

std::vector<uint32_t> lowestInTheirBalls(const Context& context, const Relief& relief, double squaredRadius) {
  const Lattice& lattice = relief.lattice();
  std::vector<uint32_t> nearSteps;
  for (size_t step = 0; step < lattice.steps().size(); ++step) {
    if (squaredLength(lattice.offsets()[step]) <= squaredRadius) nearSteps.push_back(lattice.steps()[step]);
  }
  const MinimumPyramid lowest(context, relief);
  std::vector<uint32_t> cells;
  lattice.forEachPixel(context, [&](size_t pixel, uint32_t cell) {
    if (relief[cell].level == Relief::kWall || hasLowerAt(relief, cell, nearSteps)) return;
    if (!lowest.hasLowerWithin(pixel, squaredRadius)) cells.push_back(cell);
  });
  return cells;
}

}  // namespace

std::vector<uint32_t> regionalMinima(const Context& context, const Relief& relief) {
  enum class State : uint8_t { kDone, kDrains, kStill };
  const Lattice& lattice = relief.lattice();
  const Scratch<State> states = context.scratch<State>(lattice.cells());
  std::fill(states.begin(), states.end(), State::kDone);
  lattice.forEachPixel(context, [&](size_t, uint32_t cell) {
    if (relief[cell].level == Relief::kWall) return;
    states[cell] = hasLowerAt(relief, cell, lattice.steps()) ? State::kDrains : State::kStill;
  });

  // Neighbours that are both still are level with each other. Their plateau leaks where it has a cell that
  // drains.
  std::vector<uint32_t> minima;
  const Scratch<uint32_t> pending = context.scratch<uint32_t>(lattice.shape().pixels());
  lattice.forEachPixel(context, [&](size_t, uint32_t first) {
    if (states[first] != State::kStill) return;
    const uint32_t level = relief[first].level;
    bool leaks = false;
    states[first] = State::kDone;
    pending[0] = first;
    for (size_t next = 0, end = 1; next < end; ++next) {
      context.throwIfCancelled();
      for (const uint32_t step : lattice.steps()) {
        const uint32_t cell = pending[next] + step;
        leaks |= static_cast<int>(states[cell] == State::kDrains) +
                     static_cast<int>(relief[cell].level == level) ==
                 2;
        if (states[cell] != State::kStill) continue;
        states[cell] = State::kDone;
        pending[end++] = cell;
      }
    }
    if (!leaks) minima.push_back(first);
  });
  return sortedByLevel(context, relief, minima);
}

std::vector<uint32_t> minimaWithin(const Context& context, Relief relief, double squaredRadius) {
  const std::vector<uint32_t> candidates =
      sortedByLevel(context, relief, lowestInTheirBalls(context, relief, squaredRadius));
  // The water is never above the next candidate, so flooding has not changed that one's level.
  std::vector<uint32_t> minima;
  for (const uint32_t cell : candidates) {
    relief.floodUpTo(relief[cell].level);
    if (relief.plantSeed(cell, 1)) minima.push_back(cell);
  }
  return minima;
}

}  // namespace islets
