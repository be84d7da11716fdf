#pragma once

#include <vector>

#include "core/measure/line_simplifier.h"
#include "core/measure/ring_tracer.h"

namespace islets::measure {

// Simplifies one component's rings at a time, with no regard for other components.
class RingSimplifier final : private Corners {
 public:
  RingSimplifier(const Context& context, double tolerance)
      : context_(context), lines_(context, *this, tolerance) {}

  void simplify(Polygons& polygons);

 private:
  size_t countInRow(int64_t y, int64_t left, int64_t right) const override;

  const Context& context_;
  LineSimplifier lines_;
  std::vector<Point> corners_;  // Of all the component's rings, sorted.
  std::vector<Point> kept_;
};

}  // namespace islets::measure
