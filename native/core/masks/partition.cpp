#include "core/masks/partition.h"

namespace islets {

Partition::Partition(Shape whole, std::array<uint32_t, 3> cuts) : whole_(whole), cuts_(cuts) {
  require(cuts[0] <= whole.width && cuts[1] <= whole.height && cuts[2] <= whole.depth,
          "cuts within the image");
}

Shape Partition::shapeOf(size_t part) const {
  const auto side = [&](size_t axis, uint32_t length) {
    return (part >> axis & 1) != 0 ? length - cuts_[axis] : cuts_[axis];
  };
  return {side(0, whole_.width), side(1, whole_.height), side(2, whole_.depth), whole_.isVolume};
}

void Partition::forEachRow(const Context& context,
                           FunctionRef<void(size_t, size_t, size_t, size_t)> visit) const {
  constexpr size_t kPixelsPerRange = size_t{1} << 19;
  for (size_t part = 0; part < kParts; ++part) {
    const Shape shape = shapeOf(part);
    if (shape.pixels() == 0) continue;
    const auto start = [&](size_t axis) { return (part >> axis & 1) * cuts_[axis]; };
    context.parallelRanges(shape.rows(), kPixelsPerRange / shape.width + 1, [&](size_t begin, size_t end) {
      for (size_t row = begin; row < end; ++row) {
        const size_t inWhole =
            whole_.index(start(0), start(1) + row % shape.height, start(2) + row / shape.height);
        visit(part, row * shape.width, inWhole, shape.width);
      }
    });
  }
}

}  // namespace islets
