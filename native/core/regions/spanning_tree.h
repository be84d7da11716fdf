#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <tuple>

#include "core/support/context.h"
#include "core/support/function_ref.h"

namespace islets {

// No two edges compare equal, so a graph has just one minimum spanning tree.
struct WeightedEdge {
  double weight = std::numeric_limits<double>::infinity();
  uint32_t lower = 0;
  uint32_t higher = 0;

  static WeightedEdge between(uint32_t a, uint32_t b, double weight) {
    return {weight, std::min(a, b), std::max(a, b)};
  }
  bool operator<(const WeightedEdge& other) const {
    return std::tie(weight, lower, higher) < std::tie(other.weight, other.lower, other.higher);
  }
};

inline double squaredDistance(const double* a, const double* b, size_t dimensions) {
  double sum = 0;
  for (size_t axis = 0; axis < dimensions; ++axis) sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
  return sum;
}

// Given the group of each vertex, lowers each group's entry to the lightest edge that leaves the group.
using FindLightestEdges =
    FunctionRef<void(std::span<const uint32_t> groups, std::span<WeightedEdge> lightest)>;

// The edges of a connected graph's minimum spanning tree, in no order (Borůvka, 1926).
Scratch<WeightedEdge> spanningTree(const Context& context, uint32_t vertices, FindLightestEdges findLightest);

// Drops the heaviest edges of a spanning tree so that `regions` trees remain, and labels each vertex with its
// tree. The trees are numbered from 1 by their first vertices. Reorders the edges.
void cutTree(const Context& context, std::span<WeightedEdge> tree, uint32_t regions,
             std::span<uint32_t> labels);

}  // namespace islets
