#pragma once

#include <span>

#include "core/image/foreground.h"
#include "core/image/spacing.h"
#include "core/support/context.h"

namespace islets {

// Each foreground pixel's Euclidean distance to the nearest background pixel, worked out in doubles and
// rounded once. The background gets 0. The image's edge is not background: with none, all get infinity.
void distanceTransform(const Context& context, const Foreground& foreground, Spacing spacing,
                       std::span<float> out);

}  // namespace islets
