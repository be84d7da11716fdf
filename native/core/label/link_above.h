#pragma once

#include "core/label/strip.h"

namespace islets {

// Gives every run its first parent, and links each row with the row above. The strip must have joinsInY, and
// only the foreground join can have `diagonals`. This is all the linking that a binary 2D image needs.
void linkAbove(const Context& context, const Strip& strip, bool diagonals);

}  // namespace islets
