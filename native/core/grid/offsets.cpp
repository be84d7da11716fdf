#include "core/grid/offsets.h"

#include <algorithm>
#include <cmath>

namespace islets {

void requireConnectivity(const Shape& shape, uint32_t connectivity) {
  require(shape.isVolume ? isVolumeConnectivity(connectivity) : isImageConnectivity(connectivity),
          "a standard connectivity for the image's dimensions");
}

std::vector<Offset> offsetsWithin(const Shape& shape, int32_t squaredReach) {
  const auto reachAlong = [&](uint32_t side) {
    return std::min(static_cast<int32_t>(std::sqrt(squaredReach)), static_cast<int32_t>(side) - 1);
  };
  const Offset reach{reachAlong(shape.width), reachAlong(shape.height), reachAlong(shape.depth)};
  std::vector<Offset> offsets;
  for (int32_t z = -reach.z; z <= reach.z; ++z) {
    for (int32_t y = -reach.y; y <= reach.y; ++y) {
      for (int32_t x = -reach.x; x <= reach.x; ++x) {
        const int32_t squared = squaredLength({x, y, z});
        if (squared > 0 && squared <= squaredReach) offsets.push_back({x, y, z});
      }
    }
  }
  return offsets;
}

std::vector<Offset> offsetsOf(const Shape& shape, uint32_t connectivity) {
  requireConnectivity(shape, connectivity);
  return offsetsWithin(shape, squaredReachOf(connectivity));
}

}  // namespace islets
