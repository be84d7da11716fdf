#include "core/regions/spanning_tree.h"

#include <numeric>

#include "core/support/union_find.h"

namespace islets {
namespace {

// Replaces the parents of a UnionFind with the numbers of their sets, and returns the next unused number.
uint32_t numberSets(std::span<uint32_t> parents, uint32_t next) {
  for (size_t member = 0; member < parents.size(); ++member)
    parents[member] = parents[member] == member ? next++ : parents[parents[member]];
  return next;
}

}  // namespace

Scratch<WeightedEdge> spanningTree(const Context& context, uint32_t vertices,
                                   FindLightestEdges findLightest) {
  Scratch<WeightedEdge> tree = context.scratch<WeightedEdge>(vertices - 1);
  const Scratch<WeightedEdge> lightestOfAll = context.scratch<WeightedEdge>(vertices);
  const Scratch<uint32_t> groups = context.scratch<uint32_t>(vertices);
  const Scratch<uint32_t> parents = context.scratch<uint32_t>(vertices);
  std::iota(groups.begin(), groups.end(), 0);

  WeightedEdge* found = tree.begin();
  for (uint32_t count = vertices; count > 1;) {
    const std::span<WeightedEdge> lightest = lightestOfAll.span().first(count);
    std::fill(lightest.begin(), lightest.end(), WeightedEdge{});
    findLightest(groups.span(), lightest);

    std::iota(parents.begin(), parents.begin() + count, 0);
    const UnionFind merged(parents.data());
    for (const WeightedEdge& edge : lightest) {
      context.throwIfCancelled();
      // Two groups may have chosen the same edge.
      if (merged.find(groups[edge.lower]) == merged.find(groups[edge.higher])) continue;
      merged.unite(groups[edge.lower], groups[edge.higher]);
      *found++ = edge;
    }
    count = numberSets(parents.span().first(count), 0);
    for (uint32_t& group : groups) group = parents[group];
  }
  return tree;
}

void cutTree(const Context& context, std::span<WeightedEdge> tree, uint32_t regions,
             std::span<uint32_t> labels) {
  const std::span<WeightedEdge> kept = tree.first(labels.size() - regions);
  std::nth_element(tree.data(), tree.data() + kept.size(), tree.data() + tree.size());
  std::iota(labels.begin(), labels.end(), 0);
  const UnionFind trees(labels.data());
  for (const WeightedEdge& edge : kept) {
    context.throwIfCancelled();
    trees.unite(edge.lower, edge.higher);
  }
  numberSets(labels, 1);
}

}  // namespace islets
