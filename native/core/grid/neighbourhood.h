#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/image/image.h"

namespace islets {

struct Wrap {
  bool x = false;
  bool y = false;
  bool z = false;

  bool any() const { return x || y || z; }
};

// Which pixels are neighbours, arranged for a scan in raster order.
class Neighbourhood {
 public:
  static constexpr int32_t kLongestReach = 255;

  struct Step {
    Offset offset;  // Towards an earlier pixel.
    // For each axis, whether the offset one pixel nearer along it is a neighbour too. That twin finds most of
    // the contacts that this step would.
    std::array<bool, 3> hasNearerTwin{};
  };

  // An offset and its opposite mean the same. The centre and repeats are ignored.
  explicit Neighbourhood(std::span<const Offset> offsets, Wrap wrap = {});
  // 4 or 8 for an image; 6, 18 or 26 for a volume.
  static Neighbourhood standard(uint32_t connectivity, Wrap wrap = {});

  std::span<const Step> steps() const { return steps_; }
  bool contains(Offset offset) const;
  // The longest distance along each axis.
  Offset reach() const { return reach_; }
  Wrap wrap() const { return wrap_; }

 private:
  std::vector<Step> steps_;  // In reverse raster order, so the nearest rows come first.
  Offset reach_;
  Wrap wrap_;
};

}  // namespace islets
