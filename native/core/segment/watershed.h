#pragma once

#include <cstdint>
#include <span>
#include <variant>
#include <vector>

#include "core/segment/relief.h"

namespace islets {

// Where the water starts. Seeds outside the terrain's mask are ignored, and take up no label.
namespace springs {

// Labelled in order of level, then of place. See minimaWithin.
struct Minima {
  double radius;
};
// Each component is labelled in order of its first pixel.
struct SeedMask {
  Foreground seeds;
};
// Whole numbers, 0 where there is no seed. They are labelled in ascending order.
struct MarkerImage {
  ImageView ids;
};
// Pixels with the ids 1, 2 and so on.
struct MarkerList {
  std::span<const uint32_t> pixels;
};
// Pixels with the labels 1 and 0.
struct Rivals {
  std::span<const uint32_t> object;
  std::span<const uint32_t> background;
};

}  // namespace springs

using Springs = std::variant<springs::Minima, springs::SeedMask, springs::MarkerImage, springs::MarkerList,
                             springs::Rivals>;

struct Catchments {
  uint32_t count = 0;
  std::vector<double> ids = {};  // With markers, the id of each label from 0 on. Otherwise empty.
};

// Labels each pixel with the spring whose water reaches it first, or 0 if none does. `cost` is empty, or gets
// the water's level at that moment, in the image's type.
Catchments watershed(const Context& context, const Terrain& terrain, const Springs& springs,
                     std::span<uint32_t> labels, std::span<std::byte> cost);

}  // namespace islets
