#pragma once

#include "core/label/strip.h"

namespace islets {

// Gives every run its first parent, and links each row with the row above, for the foreground join.
// This is all the linking that a 4- or 8-connected image needs.
void linkAbove(const Context& context, const Strip& strip, bool diagonals);

}  // namespace islets
