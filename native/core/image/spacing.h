#pragma once

#include <array>

namespace islets {

// The size of a pixel.
struct Spacing {
  double x = 1;
  double y = 1;
  double z = 1;

  std::array<double, 3> byAxis() const { return {x, y, z}; }
};

}  // namespace islets
