#include "core/grid/lattice.h"

#include <cstdlib>
#include <utility>

namespace islets {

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
