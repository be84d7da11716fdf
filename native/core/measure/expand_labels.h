#pragma once

#include <cstdint>
#include <span>

#include "core/measure/label_runs.h"

namespace islets::measure {

// Gives each background pixel the label of the nearest labelled one, if that is at most `distance` away.
void expandLabels(const Context& context, const LabelImage& image, Spacing spacing, double distance,
                  std::span<uint32_t> out);

}  // namespace islets::measure
