#pragma once

#include <cstdint>
#include <vector>

#include "core/measure/overlaps.h"

namespace islets::measure {

// The labels that have pixels but no partner, ascending.
struct Unmatched {
  std::vector<uint32_t> a;
  std::vector<uint32_t> b;
};

// Keeps as many pairs as can be kept with an IoU of at least `minIoU` and no label twice.
Unmatched keepLargestMatching(const Context& context, Overlaps& overlaps, double minIoU);

}  // namespace islets::measure
