#pragma once

#include <span>

#include "core/regions/spanning_tree.h"

namespace islets {

// The minimum spanning tree of the complete graph on one or more distinct points, whose coordinates are
// interleaved. Weights are squared distances.
Scratch<WeightedEdge> euclideanTree(const Context& context, std::span<const double> points,
                                    size_t dimensions);

}  // namespace islets
