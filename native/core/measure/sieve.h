#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/image/samples.h"
#include "core/measure/label_runs.h"

namespace islets::measure {

struct SieveSettings {
  uint32_t minArea;
  uint32_t connectivity;
};

struct Sieved {
  // For each new label, from 0, the old one whose value it has.
  std::vector<uint32_t> sources;
  Scratch<Totals> totals;
};

// Merges each component of less than `minArea` into its largest neighbour, round after round, until none that
// has a neighbour is left. Among equals it takes the one that a raster scan meets first, as GDAL does.
// Neighbours with the same `values`, of which each label from 0 has equally many, become one.
//
// Each round at least doubles the smallest area, so there are at most log2(minArea) of them.
Sieved sieve(const Context& context, const LabelImage& image, const std::optional<Column>& values,
             SieveSettings settings, std::span<uint32_t> out);

}  // namespace islets::measure
