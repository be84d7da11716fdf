#pragma once

#include <cstdint>
#include <span>

#include "core/image/image.h"
#include "core/support/context.h"

namespace islets {

struct StarProblem {
  ImageView image;
  // Pixel indices. A pixel in both lists counts as object.
  std::span<const uint32_t> object;
  std::span<const uint32_t> background;
  double alpha = 0;   // From -1, for a dark object, to 1, for a bright one.
  double beta = 0.5;  // From 0, where geodesics are shortest paths, to 4, where they keep away from edges.
};

// Writes 1 on the object and 0 elsewhere. Each object pixel's geodesic to the object's seeds stays inside the
// object (Mansilla and Miranda, 2013).
void orientedGeodesicStar(const Context& context, const StarProblem& problem, std::span<uint8_t> mask);

}  // namespace islets
