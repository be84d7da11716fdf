#include "core/measure/ring_simplifier.h"

#include "core/support/sort.h"

namespace islets::measure {

void RingSimplifier::simplify(Polygons& polygons) {
  corners_ = polygons.points;
  sortUnlessCancelled(context_, std::span(corners_));
  kept_.clear();
  const Point* points = polygons.points.data();
  for (uint32_t& size : polygons.pointsPerRing) {
    const std::span<const size_t> stops = lines_.simplifyRing({points, size});
    for (const size_t stop : stops) kept_.push_back(points[stop]);
    points += std::exchange(size, static_cast<uint32_t>(stops.size()));
  }
  polygons.points.swap(kept_);
}

size_t RingSimplifier::countInRow(int64_t y, int64_t left, int64_t right) const {
  size_t count = 0;
  for (auto corner = std::lower_bound(corners_.begin(), corners_.end(), Point{left, y});
       corner != corners_.end() && corner->y == y && corner->x <= right; ++corner) {
    ++count;
  }
  return count;
}

}  // namespace islets::measure
