#pragma once

#include <cstdint>

#include "core/paint/canvas.h"

namespace islets {

// Never black, white or grey, and far in hue from the colours of the next few labels.
Rgb colourOfLabel(uint32_t label);

}  // namespace islets
