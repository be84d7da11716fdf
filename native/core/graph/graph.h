#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/image/samples.h"
#include "core/support/context.h"

namespace islets {

// Edge i joins nodes from[i] and to[i], in both directions.
struct Graph {
  Column from;
  Column to;
  std::optional<Column> weights;  // One for each node. Without them, each weighs 1.
};

// Fills in a label for each node, from 0 by descending weight of its component and then by the component's
// first node, and returns those weights. Throws an InputError for a missing node or a bad weight.
std::vector<double> labelGraph(const Context& context, const Graph& graph, std::span<uint32_t> labels);

}  // namespace islets
