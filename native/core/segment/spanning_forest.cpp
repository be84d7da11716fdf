#include "core/segment/spanning_forest.h"

#include <bit>
#include <numeric>
#include <vector>

#include "core/segment/euclidean_tree.h"
#include "core/segment/lattice.h"
#include "core/segment/real_samples.h"

namespace islets {
namespace {

uint64_t hashOf(std::span<const double> vector) {
  constexpr uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
  uint64_t hash = 0;
  for (const double coordinate : vector) {
    hash ^= std::bit_cast<uint64_t>(coordinate);
    hash = (hash ^ hash >> 32) * kGoldenRatio;
    hash = (hash ^ hash >> 29) * kGoldenRatio;
  }
  return hash >> 32;
}

// Moves the distinct vectors to the front, in order of first pixel, and writes each pixel's place among them.
uint32_t keepDistinct(const Context& context, std::span<double> vectors, size_t dimensions,
                      std::span<uint32_t> places) {
  constexpr uint32_t kFree = UINT32_MAX;
  const Scratch<uint32_t> table = context.scratch<uint32_t>(std::bit_ceil(places.size() * 3 / 2 + 1));
  const size_t lastSlot = table.size() - 1;
  std::fill(table.begin(), table.end(), kFree);
  uint32_t count = 0;
  for (size_t pixel = 0; pixel < places.size(); ++pixel) {
    context.throwIfCancelled();
    const std::span<const double> vector = vectors.subspan(pixel * dimensions, dimensions);
    size_t slot = hashOf(vector) & lastSlot;
    while (table[slot] != kFree &&
           !std::equal(vector.begin(), vector.end(), &vectors[table[slot] * dimensions]))
      slot = (slot + 1) & lastSlot;
    if (table[slot] == kFree) {
      if (count != pixel) std::copy(vector.begin(), vector.end(), &vectors[count * dimensions]);
      table[slot] = count++;
    }
    places[pixel] = table[slot];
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
  const Scratch<double> vectors = realSamples(context, features, "the features");
  if (connectivity == 0) return clusterAll(context, vectors.span(), features.channels, regions, labels);
  const Scratch<WeightedEdge> tree =
      treeOfNeighbours(context, features.shape, connectivity, vectors.span(), features.channels);
  cutTree(context, tree.span(), regions, labels);
}

}  // namespace islets
