#include "core/regions/background.h"

#include <cmath>
#include <vector>

#include "core/grid/sweep.h"
#include "core/image/samples.h"
#include "core/image/value_range.h"
#include "core/masks/binary_masks.h"
#include "core/masks/edges.h"
#include "core/masks/otsu.h"
#include "core/regions/density.h"
#include "core/regions/density_clusters.h"
#include "core/support/sort.h"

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
  const double faceCount = shape.depth > 1 ? 6 : 4;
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

void markDarkClusters(const Context& context, const Lattice& lattice, const Clusters& clusters,
                      const ImageView& image, std::span<uint8_t> mask) {
  const Scratch<double> values = copyAsDoubles(context, image);
  std::vector<WeightedValue> means(clusters.count, {0, 0});
  lattice.forEachPixel(context, [&](size_t pixel, size_t cell) {
    WeightedValue& mean = means[clusters.ofCell[cell] - 1];
    mean.value += values[pixel];
    ++mean.weight;
  });
  for (WeightedValue& mean : means) mean.value /= mean.weight;

  std::vector<WeightedValue> sorted = means;
  sortUnlessCancelled(context, std::span(sorted), [](WeightedValue a, WeightedValue b) {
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
  refuseHuge(image);
  Scratch<double> values = copyAsDoubles(context, image);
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
  const ValueRange range = channelRange(context, ImageView::of(density.data(), image.shape), 0);
  const double lift = (range.most - range.least) / kLiftsInRange;
  if (lift == 0) return std::fill(mask.begin(), mask.end(), uint8_t{1});
  markDarkClusters(context, lattice, clusterByDensity(context, lattice, std::move(density), lift), image,
                   mask);
}

}  // namespace islets
