#pragma once

#include <cstdint>
#include <vector>

#include "core/regions/relief.h"

namespace islets {

// Both functions take a dry relief, and give cells in order of level and then of place.

// The first cell of each plateau that has no lower neighbour.
std::vector<uint32_t> regionalMinima(const Context& context, const Relief& relief);

// The cells that have no lower one within the radius, but for those that an earlier one can reach without
// rising above them. It uses the relief up.
std::vector<uint32_t> minimaWithin(const Context& context, Relief relief, double squaredRadius);

}  // namespace islets
