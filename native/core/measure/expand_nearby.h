#pragma once

#include <cstdint>
#include <span>

#include "core/measure/label_runs.h"

namespace islets::measure {

// expandNearby sees no label whose squared distance, in pixels, is this or more.
inline constexpr uint32_t kBeyondNearby = 128 * 128;

// expandLabels for square pixels, up to a squared distance of `limit`. If that is kBeyondNearby or more, it
// gives up, and returns false, at the first pixel that has no label nearby.
bool expandNearby(const Context& context, const LabelImage& image, uint32_t limit, std::span<uint32_t> out);

}  // namespace islets::measure
