#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/support/context.h"

namespace islets {

// A layer is the hull of the points that earlier layers left: its true corners, one copy of each,
// counter-clockwise with y up, from the least y and then the least x.
struct ConvexLayers {
  std::vector<uint32_t> corners;  // Indices of points, layer after layer.
  std::vector<uint32_t> ends;     // Where in `corners` each layer ends.
};

// The outermost layers, until they hold at least `wanted` points or all of them. Coordinates must be finite.
ConvexLayers convexLayers(const Context& context, std::span<const double> x, std::span<const double> y,
                          size_t wanted);

}  // namespace islets
