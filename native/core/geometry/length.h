#pragma once

#include <algorithm>
#include <cmath>

namespace islets {

// √(x² + y²), without overflow. std::hypot would tie the binary to the glibc that it was built with.
inline double lengthOf(double x, double y) {
  const double longer = std::max(std::abs(x), std::abs(y));
  // Powers of two, so that scaling is exact.
  const double scale = longer > 0x1p500 ? 0x1p-600 : longer < 0x1p-500 ? 0x1p600 : 1;
  x *= scale;
  y *= scale;
  return std::sqrt(x * x + y * y) / scale;
}

}  // namespace islets
