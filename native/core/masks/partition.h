#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "core/image/image.h"
#include "core/support/context.h"

namespace islets {

// An image cut once along each axis. Bit 0, 1 or 2 of a part's number says that it lies beyond the cut along
// x, y or z. A cut at the image's end leaves those parts empty.
class Partition {
 public:
  static constexpr size_t kParts = 8;

  Partition(Shape whole, std::array<uint32_t, 3> cuts);

  Shape shapeOf(size_t part) const;

  // Calls visit(part, first pixel there, first pixel in the whole, count) for each row of each part.
  void forEachRow(const Context& context, FunctionRef<void(size_t, size_t, size_t, size_t)> visit) const;

 private:
  Shape whole_;
  std::array<uint32_t, 3> cuts_;
};

}  // namespace islets
