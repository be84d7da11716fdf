#include "core/regions/density_clusters.h"

#include <vector>

#include "core/image/pixel_order.h"
#include "core/regions/level_set.h"

namespace islets {
namespace {

// The cells that can still accept an offer, as bits. Of a cell's hundreds of neighbours only a few are open,
// and this finds them a row at a time, in little enough memory to stay in the cache.
class OpenCells {
 public:
  OpenCells(const Context& context, const Lattice& lattice)
      : words_(context.scratch<uint64_t>(wordsFor(lattice.cells()) + 1)) {
    std::fill(words_.begin(), words_.end(), 0);
    lattice.forEachPixel(context, [&](size_t, uint32_t cell) { words_[cell / kWordBits] |= bitOf(cell); });
    const std::span<const Offset> offsets = lattice.offsets();
    for (size_t step = 0; step < offsets.size(); ++step) {
      const Offset left{offsets[step].x - 1, offsets[step].y, offsets[step].z};
      if (step == 0 || offsets[step - 1] != left)
        runs_.push_back({lattice.steps()[step], static_cast<uint32_t>(step), 0});
      runs_.back().bits = runs_.back().bits << 1 | 1;
    }
  }

  bool isOpen(uint32_t cell) const { return (words_[cell / kWordBits] & bitOf(cell)) != 0; }
  void close(uint32_t cell) const { words_[cell / kWordBits] &= ~bitOf(cell); }

  template <class Visitor>
  void forOpenSteps(uint32_t cell, const Visitor& visit) const {
    // Most cells have no open neighbour left, and one branch says so.
    uint64_t any = 0;
    for (const Run& run : runs_) any |= openIn(run, cell);
    if (any == 0) return;
    for (const Run& run : runs_) {
      for (uint64_t open = openIn(run, cell); open != 0; open &= open - 1)
        visit(run.firstStep + lowestBit(open));
    }
  }

 private:
  // Steps to cells that lie side by side.
  struct Run {
    uint32_t start;
    uint32_t firstStep;
    uint64_t bits;
  };

  uint64_t openIn(const Run& run, uint32_t cell) const {
    return ShiftedWords(words_.data(), uint32_t{cell + run.start})[0] & run.bits;
  }
  static uint64_t bitOf(uint32_t cell) { return uint64_t{1} << cell % kWordBits; }

  Scratch<uint64_t> words_;
  std::vector<Run> runs_;
};

}  // namespace

// Pixels are taken from the densest down. One that no cluster has reached by its turn starts a new one. Until
// the next such turn, clusters spread over whatever the lift raises above that pixel.
Clusters clusterByDensity(const Context& context, const Lattice& lattice, Scratch<double> density,
                          double lift) {
  // The level of a density that the lift is too small to change. No cluster reaches or leaves its pixel.
  constexpr uint32_t kStuck = UINT32_MAX;
  const Scratch<uint32_t> order =
      sortPixels(context, ImageView::of(density.data(), lattice.shape()), Order::kDescending);
  const size_t count = order.size();
  const Scratch<double> sorted = context.scratch<double>(count);
  context.parallelRanges(count, size_t{1} << 16, [&](size_t begin, size_t end) {
    for (size_t place = begin; place < end; ++place) sorted[place] = density[order[place]];
    for (size_t place = begin; place < end; ++place) order[place] = lattice.cellOf(order[place]);
  });
  density = {};

  // Until a cell has a cluster, it holds its level: the first place in the order with its raised density.
  Clusters clusters{context.scratch<uint32_t>(lattice.cells())};
  uint32_t* const cells = clusters.ofCell.data();
  for (uint32_t place = 0, level = 0; place < count; ++place) {
    context.throwIfCancelled();
    if (sorted[place] + lift != sorted[level] + lift) level = place;
    cells[order[place]] = sorted[place] + lift > sorted[place] ? level : kStuck;
  }

  // A cell waits among the places of its own level, so the flood reads them in order. One that is denser than
  // the level being spread joins that level's queue.
  struct Place {
    uint32_t waiting;  // At the first place of a level.
    uint32_t cell;
    uint32_t cluster;
  };
  const Scratch<Place> places = context.scratch<Place>(count);
  LevelSet levels(count);
  std::vector<Place> queue;
  const OpenCells open(context, lattice);
  const auto join = [&](uint32_t cell, uint32_t cluster, size_t firstToWait) {
    open.close(cell);
    const uint32_t level = std::exchange(cells[cell], cluster);
    if (level == kStuck) return;
    if (level < firstToWait) return queue.push_back({0, cell, cluster});
    // The first of a level needs no count, whose load would miss the cache.
    const uint32_t before = levels.has(level) ? places[level].waiting : 0;
    places[level + before] = {0, cell, cluster};
    places[level].waiting = before + 1;
    levels.insert(level);
  };
  const auto spreadBefore = [&, steps = lattice.steps().data()](size_t ceiling) {
    while (levels.lowest() < ceiling) {
      const size_t level = levels.lowest();
      levels.removeLowest();
      queue.clear();
      for (size_t next = 0; next < places[level].waiting; ++next) queue.push_back(places[level + next]);
      for (size_t next = 0; next < queue.size(); ++next) {
        context.throwIfCancelled();
        const Place from = queue[next];
        open.forOpenSteps(from.cell, [&](size_t step) {
          const uint32_t cell = from.cell + steps[step];
          if (cells[cell] != kStuck) join(cell, from.cluster, level + 1);
        });
      }
    }
  };
  for (size_t place = 0, ceiling = 0; place < count; ++place) {
    if (!open.isOpen(order[place])) continue;
    while (ceiling < count && sorted[ceiling] + lift > sorted[place]) ++ceiling;
    spreadBefore(ceiling);
    if (open.isOpen(order[place])) join(order[place], ++clusters.count, 0);
  }
  return clusters;
}

}  // namespace islets
