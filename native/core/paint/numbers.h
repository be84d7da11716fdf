#pragma once

#include "core/paint/canvas.h"
#include "core/support/context.h"

namespace islets {

// Writes each label at its component's innermost pixel, in digits of 5 × 7 dots that are `scale` pixels wide.
// A number that would cover that of a thicker component, or that the picture is too small for, is left out.
void drawNumbers(const Context& context, const Canvas& canvas, size_t scale);

}  // namespace islets
