#include "core/graph/graph.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <numeric>
#include <string>
#include <utility>

#include "core/graph/ranking.h"
#include "core/support/union_find.h"

namespace islets {
namespace {

// Columns are widened a block at a time, so that only that copy depends on the element type.
constexpr size_t kBlockLength = 512;
using Block = std::array<double, kBlockLength>;

size_t readBlock(const Column& column, size_t first, Block& block) {
  const size_t count = std::min(kBlockLength, column.length - first);
  readSamples(column, first, {block.data(), count});
  return count;
}

std::string describe(double value) {
  if (std::isnan(value)) return "NaN";
  if (std::isinf(value)) return value < 0 ? "-Infinity" : "Infinity";
  std::array<char, 32> text{};
  const int length = std::snprintf(text.data(), text.size(), "%.15g", value);
  return {text.data(), static_cast<size_t>(std::max(length, 0))};
}

[[noreturn]] void refuse(const std::string& column, size_t index, const std::string& expected, double value) {
  throw InputError("ERR_ISLETS_INVALID_VALUE", "Expected graph." + column + "[" + std::to_string(index) +
                                                   "] to be " + expected + ", but received " +
                                                   describe(value));
}

// Node n is member n + 1.
void uniteEdges(const Context& context, const Graph& graph, uint32_t nodes, UnionFind sets) {
  const auto member = [nodes](const char* column, size_t edge, double node) {
    if (!(node >= 0 && node < nodes && static_cast<uint32_t>(node) == node)) {
      refuse(column, edge, "a whole number below nodeCount, " + std::to_string(nodes), node);
    }
    return static_cast<uint32_t>(node) + 1;
  };
  Block from;
  Block to;
  for (size_t first = 0; first < graph.from.length; first += kBlockLength) {
    context.throwIfCancelled();
    const size_t count = readBlock(graph.from, first, from);
    readBlock(graph.to, first, to);
    for (size_t i = 0; i < count; ++i) {
      const uint32_t start = member("from", first + i, from[i]);
      sets.unite(start, member("to", first + i, to[i]));
    }
  }
}

// `components` numbers each node's from 1.
std::vector<double> sumWeights(const Context& context, const Graph& graph,
                               std::span<const uint32_t> components, uint32_t count) {
  std::vector<double> sizes(count);
  Block weights;
  weights.fill(1);
  for (size_t first = 0; first < components.size(); first += kBlockLength) {
    context.throwIfCancelled();
    if (graph.weights) readBlock(*graph.weights, first, weights);
    for (size_t node = first; node < std::min(first + kBlockLength, components.size()); ++node) {
      const double weight = weights[node - first];
      if (weight < 0 || !std::isfinite(weight))
        refuse("weights", node, "a finite number of at least 0", weight);
      sizes[components[node] - 1] += weight;
    }
  }
  return sizes;
}

}  // namespace

std::vector<double> labelGraph(const Context& context, const Graph& graph, std::span<uint32_t> labels) {
  require(labels.size() <= kMaxPixels, "fewer nodes");
  require(graph.from.length == graph.to.length, "two ends for each edge");
  require(!graph.weights || graph.weights->length == labels.size(), "a weight for each node");
  const auto nodes = static_cast<uint32_t>(labels.size());

  const auto parent = context.scratch<uint32_t>(labels.size() + 1);
  std::iota(parent.begin(), parent.end(), uint32_t{0});
  const UnionFind sets(parent.data());
  uniteEdges(context, graph, nodes, sets);
  const uint32_t count = sets.flatten(nodes);

  const std::span<const uint32_t> components = parent.span().subspan(1);
  Ranking ranking = rankBySize(context, sumWeights(context, graph, components, count));
  for (size_t node = 0; node < nodes; ++node) labels[node] = ranking.places[components[node] - 1];
  return std::move(ranking.sizes);
}

}  // namespace islets
