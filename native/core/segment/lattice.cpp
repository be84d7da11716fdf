#include "core/segment/lattice.h"

#include <cmath>
#include <utility>

namespace islets {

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
  require(shape.isVolume ? connectivity == 6 || connectivity == 18 || connectivity == 26
                         : connectivity == 4 || connectivity == 8,
          "a standard connectivity for the image");
  return offsetsWithin(shape, connectivity <= 6 ? 1 : connectivity <= 18 ? 2 : 3);
}

Lattice::Lattice(const Shape& shape, std::vector<Offset> offsets)
    : shape_(shape), offsets_(std::move(offsets)) {
  Offset reach;
  for (const Offset offset : offsets_) {
    reach = {std::max(reach.x, std::abs(offset.x)), std::max(reach.y, std::abs(offset.y)),
             std::max(reach.z, std::abs(offset.z))};
  }
  // The margin after one row or slice is also the margin before the next.
  rowStride_ = size_t{shape.width} + reach.x;
  sliceStride_ = rowStride_ * (size_t{shape.height} + reach.y);
  origin_ = reach.x + reach.y * rowStride_ + reach.z * sliceStride_;
  cells_ = shape.pixels() == 0 ? 0 : origin_ + sliceStride_ * (size_t{shape.depth} + reach.z);
  if (cells_ >= UINT32_MAX) {
    throw InputError("ERR_ISLETS_TOO_LARGE", "Expected fewer pixels in an image that is this thin");
  }
  for (const Offset offset : offsets_) {
    steps_.push_back(static_cast<uint32_t>(offset.x + offset.y * rowStride_ + offset.z * sliceStride_));
    if (offset.x == 0) rowSteps_.push_back(steps_.back());
  }
}

}  // namespace islets
