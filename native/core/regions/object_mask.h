#pragma once

#include "core/regions/ground.h"

namespace islets {

// Marks the pixels that reach a share of their own hill's height, so that a faint object beside a glaring one
// keeps its outline. Hills lower than `minContrast` are left out, and holes are filled.
Scratch<uint8_t> maskObjects(const Context& context, const Flattened& flat, Typical typical,
                             double minContrast);

}  // namespace islets
