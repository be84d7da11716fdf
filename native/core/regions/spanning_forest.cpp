#include "core/regions/spanning_forest.h"

#include <numeric>
#include <vector>

#include "core/grid/offsets.h"
#include "core/grid/sweep.h"
#include "core/image/samples.h"
#include "core/image/value_range.h"
#include "core/regions/euclidean_tree.h"
#include "core/support/hash_index.h"

namespace islets {
namespace {

// Moves the distinct vectors to the front, in order of first pixel, and writes each pixel's place among them.
uint32_t keepDistinct(const Context& context, std::span<double> vectors, size_t dimensions,
                      std::span<uint32_t> places) {
  const auto vectorAt = [=](size_t place) { return vectors.subspan(place * dimensions, dimensions); };
  HashIndex index(context, places.size());
  uint32_t count = 0;
  for (size_t pixel = 0; pixel < places.size(); ++pixel) {
    context.throwIfCancelled();
    const std::span<double> vector = vectorAt(pixel);
    places[pixel] = index.numberOf(vector, vectorAt);
    if (places[pixel] < count) continue;
    if (count != pixel) std::copy(vector.begin(), vector.end(), vectorAt(count).begin());
    ++count;
  }
  return count;
}

// With more regions than distinct vectors, only equal pixels join: all those of the first vector, in raster
// order, then those of the next, until the joins are used up. Turns places among the vectors into labels.
void joinEqualPixels(uint32_t distinct, uint32_t regions, std::span<uint32_t> labels) {
  std::vector<uint32_t> joinsLeft(distinct);
  for (const uint32_t place : labels) ++joinsLeft[place];
  auto unspent = static_cast<uint32_t>(labels.size() - regions);
  for (uint32_t& joins : joinsLeft) {
    joins = std::min(joins - 1, unspent);
    unspent -= joins;
  }
  std::vector<uint32_t> firstLabels(distinct);
  uint32_t count = 0;
  for (uint32_t& label : labels) {
    const uint32_t place = label;
    if (firstLabels[place] == 0) {
      label = firstLabels[place] = ++count;
    } else if (joinsLeft[place] > 0) {
      --joinsLeft[place];
      label = firstLabels[place];
    } else {
      label = ++count;
    }
  }
}

void clusterAll(const Context& context, std::span<double> vectors, size_t dimensions, uint32_t regions,
                std::span<uint32_t> labels) {
  const uint32_t distinct = keepDistinct(context, vectors, dimensions, labels);
  if (regions >= distinct) return joinEqualPixels(distinct, regions, labels);

  const Scratch<WeightedEdge> tree = euclideanTree(context, vectors.first(distinct * dimensions), dimensions);
  const Scratch<uint32_t> labelOfVector = context.scratch<uint32_t>(distinct);
  cutTree(context, tree.span(), regions, labelOfVector.span());
  for (uint32_t& label : labels) label = labelOfVector[label];
}

Scratch<WeightedEdge> treeOfNeighbours(const Context& context, const Shape& shape, uint32_t connectivity,
                                       std::span<const double> vectors, size_t dimensions) {
  const std::vector<Offset> offsets = offsetsOf(shape, connectivity);
  const std::span<const Offset> forward = std::span(offsets).last(offsets.size() / 2);
  const auto findLightest = [&](std::span<const uint32_t> groups, std::span<WeightedEdge> lightest) {
    forEachNeighbourRun(
        shape, forward, 0, shape.pixels(), [&](size_t pixel, size_t neighbour, size_t length) {
          context.throwIfCancelled();
          for (const size_t end = pixel + length; pixel < end; ++pixel, ++neighbour) {
            if (groups[pixel] == groups[neighbour]) continue;
            const WeightedEdge edge{
                squaredDistance(&vectors[pixel * dimensions], &vectors[neighbour * dimensions], dimensions),
                static_cast<uint32_t>(pixel), static_cast<uint32_t>(neighbour)};
            for (const uint32_t group : {groups[pixel], groups[neighbour]}) {
              if (edge < lightest[group]) lightest[group] = edge;
            }
          }
        });
  };
  return spanningTree(context, static_cast<uint32_t>(shape.pixels()), findLightest);
}

}  // namespace

void minimumSpanningForest(const Context& context, const ImageView& features, uint32_t regions,
                           uint32_t connectivity, std::span<uint32_t> labels) {
  if (labels.empty()) return;
  require(regions >= 1 && regions <= labels.size(), "from one region to one for each pixel");
  refuseHuge(features, "the features");
  const Scratch<double> vectors = copyAsDoubles(context, features);
  if (connectivity == 0) return clusterAll(context, vectors.span(), features.channels, regions, labels);
  const Scratch<WeightedEdge> tree =
      treeOfNeighbours(context, features.shape, connectivity, vectors.span(), features.channels);
  cutTree(context, tree.span(), regions, labels);
}

}  // namespace islets
