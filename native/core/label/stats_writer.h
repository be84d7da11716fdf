#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/label/strip.h"

namespace islets {

// A table with a row for the background and for each component, indexed by axis. An image's columns for z
// are empty.
struct StatsColumns {
  std::span<uint32_t> area;
  std::array<std::span<uint32_t>, 3> min;
  std::array<std::span<uint32_t>, 3> max;
  std::array<std::span<double>, 3> centroid;
};

// Sums runs straight into the table. That is slower than going through Totals, but where components are
// nearly as many as pixels, a Totals for each would be twice the size of the result.
// The runs must have their final labels.
void writeStats(const Context& context, std::span<const Strip> strips, const StatsColumns& table);

}  // namespace islets
