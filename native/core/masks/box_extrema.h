#pragma once

// Grey erosion and dilation by a box, in three comparisons a pixel and axis whatever its size (van Herk,
// 1992; Gil and Werman, 1993). Outside the image counts for nothing. The values hold no NaN.

#include <array>
#include <cstdint>

#include "core/image/image.h"
#include "core/support/context.h"

namespace islets {

// How many pixels a box extends from its centre, along x, y and z.
using BoxReach = std::array<uint32_t, 3>;

enum class Extreme : uint8_t { kLeast, kGreatest };

// Replaces each of the shape's values by the least or greatest in the box around it.
void spreadExtreme(const Context& context, Shape shape, BoxReach reach, Extreme extreme, float* values);
void spreadExtreme(const Context& context, Shape shape, BoxReach reach, Extreme extreme, double* values);

}  // namespace islets
