#pragma once

#include <cstdint>
#include <span>

#include "core/image/foreground.h"
#include "core/image/spacing.h"
#include "core/support/context.h"

namespace islets {

enum class Morphology : uint8_t { kDilate, kErode, kOpening, kClosing };

// Writes the mask as 0 and 1, changed by the disc or ball of the offsets within `radius`, which is in the
// units of `spacing`. Outside the image counts for nothing. `out` may be the mask's own memory.
void morph(const Context& context, const Foreground& mask, Morphology operation, double radius,
           Spacing spacing, std::span<uint8_t> out);

}  // namespace islets
