#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace islets {

// Replaces `hull` with the true corners of the convex hull of `points`, by the monotone chain (Andrew, 1979).
// The points, or their indices, must be distinct and sorted by one coordinate and then the other.
// turnsLeft(a, b, c) must be false for three points in a line. The hull starts at the first point and turns
// left at every corner; points that all lie in a line give its two ends.
template <class Point, class TurnsLeft>
void convexHull(std::span<const Point> points, TurnsLeft turnsLeft, std::vector<Point>& hull) {
  hull.clear();
  if (points.size() < 3) {
    hull.assign(points.begin(), points.end());
    return;
  }
  const auto extend = [&](const Point& next, size_t settled) {
    while (hull.size() > settled && !turnsLeft(hull[hull.size() - 2], hull.back(), next)) hull.pop_back();
    hull.push_back(next);
  };
  for (const Point& point : points) extend(point, 1);
  const size_t firstChain = hull.size();
  for (size_t index = points.size() - 1; index-- > 0;) extend(points[index], firstChain);
  hull.pop_back();
}

}  // namespace islets
