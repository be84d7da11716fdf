#pragma once

#include <cstdint>
#include <span>

#include "core/measure/label_runs.h"

namespace islets::measure {

// Gives each part of the background that touches one component, and neither another nor the border, that
// component's label. `connectivity` says both what the parts are and what they touch.
void fillLabelHoles(const Context& context, const LabelImage& image, uint32_t connectivity, uint32_t maxArea,
                    std::span<uint32_t> out);

}  // namespace islets::measure
