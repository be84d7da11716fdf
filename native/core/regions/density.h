#pragma once

#include <span>

#include "core/image/image.h"
#include "core/support/context.h"

namespace islets {

// How closely each pixel resembles those at the given offsets: 1 if all are the same, and above 0 in any
// case. Pixels are compared by the middle values among themselves and their 4 or 6 neighbours, which speckle
// leaves alone. With D the distance between those, and s a 450th of the largest D, the density is (2 + sum of
// exp(-D / s)) / (2 + number of neighbours). The offsets are symmetric and in raster order.
Scratch<double> localDensity(const Context& context, const Shape& shape, std::span<const Offset> offsets,
                             Scratch<double> values);

}  // namespace islets
