#pragma once

#include <cstdint>

#include "core/grid/lattice.h"

namespace islets {

struct Clusters {
  Scratch<uint32_t> ofCell;  // From 1.
  uint32_t count = 0;
};

// Floods downhill from each peak of the density, after raising it by `lift` so that it swallows the peaks
// that hardly stand out.
Clusters clusterByDensity(const Context& context, const Lattice& lattice, Scratch<double> density,
                          double lift);

}  // namespace islets
