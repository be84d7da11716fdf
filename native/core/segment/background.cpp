#include "core/segment/background.h"

#include <cmath>
#include <vector>

#include "core/segment/binary_masks.h"
#include "core/segment/density.h"
#include "core/segment/edges.h"
#include "core/segment/flood.h"
#include "core/segment/heap_queue.h"
#include "core/segment/otsu.h"
#include "core/segment/real_samples.h"
#include "core/topology/pixel_order.h"

namespace islets {
namespace {

constexpr int32_t kSquaredRadius = 16;
constexpr size_t kGrain = 1 << 14;

double deviationOn(std::span<const uint8_t> edges, std::span<const double> values) {
  double count = 0;
  double sum = 0;
  for (size_t pixel = 0; pixel < values.size(); ++pixel) {
    if (edges[pixel] == 0) continue;
    ++count;
    sum += values[pixel];
  }
  if (count == 0) return 0;
  const double mean = sum / count;
  double squares = 0;
  for (size_t pixel = 0; pixel < values.size(); ++pixel) {
    if (edges[pixel] != 0) squares += (values[pixel] - mean) * (values[pixel] - mean);
  }
  return std::sqrt(squares / count);
}

// Anisotropic diffusion with Tukey's biweight, which lets nothing flow across a step well above kappa.
Scratch<double> smooth(const Context& context, const Shape& shape, Scratch<double> values, double kappa) {
  constexpr double kLeastKappa = 50;
  constexpr double kCooling = 0.52;
  const std::vector<Offset> faces = offsetsWithin(shape, 1);
  const double faceCount = shape.isVolume ? 6 : 4;
  Scratch<double> next = context.scratch<double>(kappa > kLeastKappa ? values.size() : 0);
  while (kappa > kLeastKappa) {
    const double cutoff = 5 * kappa * kappa;
    context.parallelRanges(values.size(), kGrain, [&](size_t begin, size_t end) {
      std::fill(next.data() + begin, next.data() + end, 0);
      forEachNeighbourRun(shape, faces, begin, end, [&](size_t pixel, size_t neighbour, size_t length) {
        for (size_t x = 0; x < length; ++x) {
          const double step = values[neighbour + x] - values[pixel + x];
          const double weight = std::max(0.0, 1 - step * step / cutoff);
          next[pixel + x] += step * (weight * weight);
        }
      });
      for (size_t pixel = begin; pixel < end; ++pixel) next[pixel] = values[pixel] + next[pixel] / faceCount;
    });
    std::swap(values, next);
    kappa *= kCooling;
  }
  return values;
}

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

  void close(uint32_t cell) const { words_[cell / kWordBits] &= ~bitOf(cell); }

  template <class Visitor>
  void forOpenSteps(uint32_t cell, const Visitor& visit) const {
    for (const Run& run : runs_) {
      uint64_t open = ShiftedWords(words_.data(), uint32_t{cell + run.start})[0] & run.bits;
      for (; open != 0; open &= open - 1) visit(run.firstStep + lowestBit(open));
    }
  }

 private:
  // Steps to cells that lie side by side.
  struct Run {
    uint32_t start;
    uint32_t firstStep;
    uint64_t bits;
  };

  static uint64_t bitOf(uint32_t cell) { return uint64_t{1} << cell % kWordBits; }

  Scratch<uint64_t> words_;
  std::vector<Run> runs_;
};

struct Clusters {
  Scratch<uint32_t> ofCell;
  uint32_t count = 0;
};

// Floods downhill from each peak of the density, after raising it by `lift` so that it swallows the peaks
// that hardly stand out. The queue takes the smallest key first, so it is given negated densities.
Clusters cluster(const Context& context, const Lattice& lattice, Scratch<double> densityOfPixel,
                 double lift) {
  const Scratch<uint32_t> densestFirst =
      sortPixels(context, ImageView::of(densityOfPixel.data(), lattice.shape()), Order::kDescending);
  const Scratch<double> density =
      lattice.spread(context, 0.0, [&](size_t pixel) { return densityOfPixel[pixel]; });
  HeapQueue queue(context, lattice.spread(context, HeapQueue::kFinal,
                                          [&](size_t pixel) { return -densityOfPixel[pixel]; }));
  densityOfPixel = {};
  const OpenCells open(context, lattice);
  Clusters clusters{lattice.spread(context, 0U, [](size_t) { return 0U; })};

  const auto bestKey = [&](uint32_t cell) { return -(density[cell] + lift); };
  const auto floodBefore = [&](double key) {
    queue.stopBefore(key);
    flood(
        context, lattice, queue, [&](uint32_t cell, auto visit) { open.forOpenSteps(cell, visit); },
        [&](const Arc<double>& arc) { return std::max(arc.key, bestKey(arc.to)); },
        [&](const Arc<double>& arc) {
          clusters.ofCell[arc.to] = clusters.ofCell[arc.from];
          if (arc.key <= bestKey(arc.to)) open.close(arc.to);
        });
  };
  // Unlabelled pixels wait in this list instead of the queue. They are older than all that is in there.
  for (const uint32_t pixel : densestFirst) {
    const uint32_t cell = lattice.cellOf(pixel);
    if (clusters.ofCell[cell] == 0) floodBefore(-density[cell]);
    if (clusters.ofCell[cell] != 0) continue;
    clusters.ofCell[cell] = ++clusters.count;
    open.close(cell);
    queue.offer(cell, bestKey(cell));
  }
  floodBefore(HeapQueue::kUnreached);
  return clusters;
}

void markDarkClusters(const Context& context, const Lattice& lattice, const Clusters& clusters,
                      const ImageView& image, std::span<uint8_t> mask) {
  const Scratch<double> values = realSamples(context, image, "image");
  std::vector<WeightedValue> means(clusters.count, {0, 0});
  lattice.forEachPixel(context, [&](size_t pixel, size_t cell) {
    WeightedValue& mean = means[clusters.ofCell[cell] - 1];
    mean.value += values[pixel];
    ++mean.weight;
  });
  for (WeightedValue& mean : means) mean.value /= mean.weight;

  std::vector<WeightedValue> sorted = means;
  std::sort(sorted.begin(), sorted.end(), [&context](WeightedValue a, WeightedValue b) {
    context.throwIfCancelled();
    return a.value < b.value || (a.value == b.value && a.weight < b.weight);
  });
  const double brightest = sorted[otsuSplit(sorted) - 1].value;
  lattice.forEachPixel(context, [&](size_t pixel, size_t cell) {
    mask[pixel] = means[clusters.ofCell[cell] - 1].value <= brightest ? 1 : 0;
  });
}

}  // namespace

void background(const Context& context, const ImageView& image, const std::optional<Foreground>& edges,
                std::span<uint8_t> mask) {
  require(image.channels == 1, "one channel");
  if (mask.empty()) return;
  Scratch<double> values = realSamples(context, image, "image");
  // The mask holds the edges until it is needed.
  if (edges) {
    writeMask(context, *edges, Mark::kForeground, mask);
  } else {
    canny(context, image, {}, mask);
  }
  const double kappa = 2 * deviationOn(mask, values.span());

  const Lattice lattice(image.shape, offsetsWithin(image.shape, kSquaredRadius));
  Scratch<double> density = localDensity(context, image.shape, lattice.offsets(),
                                         smooth(context, image.shape, std::move(values), kappa));
  constexpr double kLiftsInRange = 10000;
  const auto range = std::minmax_element(density.begin(), density.end());
  const double lift = (*range.second - *range.first) / kLiftsInRange;
  if (lift == 0) return std::fill(mask.begin(), mask.end(), uint8_t{1});
  markDarkClusters(context, lattice, cluster(context, lattice, std::move(density), lift), image, mask);
}

}  // namespace islets
