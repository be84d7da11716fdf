#pragma once

#include "core/support/context.h"
#include "core/support/image.h"

namespace islets {

// The samples as doubles, with -0 as 0. Refuses NaN, and any that is so large that sums of powers could
// overflow. `name` is what the error calls the image.
Scratch<double> realSamples(const Context& context, const ImageView& image, const char* name);

}  // namespace islets
