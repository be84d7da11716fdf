#pragma once

#include <vector>

#include "core/regions/parts.h"

namespace islets {

// The labels of the parts that look like objects, whatever their size: they are compact, and have an edge.
std::vector<uint32_t> findSoundParts(const Context& context, const PartGraph& graph, const Flattened& flat,
                                     double diameter);

// The fewest pixels of an object: a share of the typical one's, or less where sizes vary widely.
double chooseMinArea(std::span<const Part> parts, std::span<const uint32_t> sound, double typicalPixels);

}  // namespace islets
