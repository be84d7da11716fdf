#pragma once

#include "core/regions/parts.h"

namespace islets {

struct Objects {
  Scratch<uint32_t> labels;
  PartGraph graph;  // Labels that were joined to others are left as parts with no pixels.
};

// Cuts a mask wherever it narrows or darkens, and then joins the pieces again, the likeliest first, until
// each cut that is left has enough evidence. Without `split`, none is left.
Objects divideClumps(const Context& context, const Flattened& flat, std::span<const uint8_t> mask,
                     double diameter, bool split);

}  // namespace islets
