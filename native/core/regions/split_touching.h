#pragma once

#include <cstdint>
#include <span>

#include "core/image/foreground.h"
#include "core/masks/distance.h"

namespace islets {

struct SplitSettings {
  Spacing spacing = {};
  double minProminence = 1;
  uint32_t connectivity = 8;
};

// Floods the mask's distance map down from its prominent peaks, and from the highest of each component.
// No convex component is split.
// Numbers the parts from 1 by their first pixels, and returns how many there are.
uint32_t splitTouching(const Context& context, const Foreground& mask, const SplitSettings& settings,
                       std::span<uint32_t> labels);

}  // namespace islets
