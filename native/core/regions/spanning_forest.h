#pragma once

#include <cstdint>
#include <span>

#include "core/image/image.h"
#include "core/support/context.h"

namespace islets {

// Single-linkage clustering of pixels by the Euclidean distance between their channels. Edges are joined in
// order of (distance, lower pixel, higher pixel) until `regions` groups remain, which are numbered from 1 by
// their first pixels. Every two pixels have an edge if the connectivity is 0; otherwise only neighbours do.
void minimumSpanningForest(const Context& context, const ImageView& features, uint32_t regions,
                           uint32_t connectivity, std::span<uint32_t> labels);

}  // namespace islets
