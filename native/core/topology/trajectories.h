#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/image/image.h"
#include "core/support/context.h"

namespace islets {

// `steps` even thresholds from the image's least value to its greatest, rounded down if its type is an
// integer. Refuses infinite values.
std::vector<double> evenThresholds(const Context& context, const ImageView& image, uint32_t steps);

// One object at one threshold.
struct ObjectState {
  uint32_t trajectory;
  uint32_t step;
  uint32_t label;
  uint32_t area;
  std::array<uint32_t, 3> min;  // Inclusive bounds, by axis.
  std::array<uint32_t, 3> max;
  double highest;
};

struct Trajectories {
  uint32_t count = 0;
  std::vector<ObjectState> states;  // By step, and then by label.
};

struct TrajectoryOptions {
  uint32_t connectivity = 8;
  bool clearsBorder = false;
  size_t mostStates = UINT32_MAX;  // More is an InputError.
};

// Follows the components of {value >= threshold} through rising thresholds. When one splits, the part with
// the highest value, then the greatest area, then the lowest label, carries on. Trajectories are numbered by
// their first states: highest value, area and label descending, then step. `labels` ends as the last step's.
Trajectories followObjects(const Context& context, const ImageView& image, std::span<const double> thresholds,
                           const TrajectoryOptions& options, std::span<uint32_t> labels);

}  // namespace islets
