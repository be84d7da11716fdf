#pragma once

#include <cstdint>
#include <span>
#include <variant>
#include <vector>

#include "core/regions/relief.h"

namespace islets {

// Where the water starts. Seeds outside the terrain's mask are ignored, and take up no label.
namespace seeds {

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
struct ObjectAndBackground {
  std::span<const uint32_t> object;
  std::span<const uint32_t> background;
};

}  // namespace seeds

using Seeds = std::variant<seeds::Minima, seeds::SeedMask, seeds::MarkerImage, seeds::MarkerList,
                           seeds::ObjectAndBackground>;

struct BasinIds {
  uint32_t count = 0;
  std::vector<double> ids = {};  // With markers, the id of each label from 0 on. Otherwise empty.
};

// Labels each pixel with the seed whose water reaches it first, or 0 if none does. `cost` is empty, or gets
// the water's level at that moment, in the image's type.
BasinIds watershed(const Context& context, const Terrain& terrain, const Seeds& start,
                   std::span<uint32_t> labels, std::span<std::byte> cost);

}  // namespace islets
