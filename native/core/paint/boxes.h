#pragma once

#include "core/paint/canvas.h"
#include "core/support/context.h"

namespace islets {

// Draws the outermost pixels of each label's bounding box, in its colour.
void drawBoxes(const Context& context, const Canvas& canvas);

}  // namespace islets
