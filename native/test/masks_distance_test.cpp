#include <algorithm>
#include <cmath>
#include <limits>

#include "core/masks/distance.h"
#include "test/harness.h"
#include "test/masks_support.h"

namespace islets::test {
namespace {

std::vector<float> distancesByBruteForce(const std::vector<uint8_t>& mask, Shape shape, Spacing spacing) {
  std::vector<float> distances(mask.size(), std::numeric_limits<float>::infinity());
  for (size_t zero = 0; zero < mask.size(); ++zero) {
    if (mask[zero] != 0) continue;
    const auto from = positionOf(shape, zero);
    for (size_t pixel = 0; pixel < mask.size(); ++pixel) {
      const auto to = positionOf(shape, pixel);
      double square = 0;
      for (size_t axis = 0; axis < 3; ++axis)
        square += std::pow((to[axis] - from[axis]) * spacing.byAxis()[axis], 2);
      distances[pixel] = std::min(distances[pixel], static_cast<float>(std::sqrt(square)));
    }
  }
  return distances;
}

const Test kDistances("masks: distances equal brute force, near the background and far from it", [] {
  uint32_t seed = 0;
  for (const Shape shape : kAwkwardShapes) {
    for (const double zeros : {0, 2, 5, 40}) {
      for (const Spacing spacing : {Spacing{1, 1, 1}, Spacing{0.25, 30, 1.5}}) {
        const auto mask = randomBytes(shape, zeros / static_cast<double>(shape.pixels() + 1), ++seed);
        const std::vector<float> expected = distancesByBruteForce(mask, shape, spacing);
        forEachContext([&](const Context& context) {
          std::vector<float> found(mask.size());
          distanceTransform(context, Foreground(ImageView::of(mask.data(), shape)), spacing, found);
          expect(found == expected, "the distances of case " + std::to_string(seed));
        });
      }
    }
  }
});

}  // namespace
}  // namespace islets::test
