#pragma once

// Exact plane geometry. An image's width times its height is below 2^31, so cross products fit with room.

#include <cstdint>
#include <span>
#include <vector>

#include "core/geometry/convex_hull.h"

namespace islets {

struct Point {
  int64_t x;
  int64_t y;

  Point operator+(const Point& other) const { return {x + other.x, y + other.y}; }
  Point operator-(const Point& other) const { return {x - other.x, y - other.y}; }
  bool operator==(const Point&) const = default;
  // Raster order.
  bool operator<(const Point& other) const { return y != other.y ? y < other.y : x < other.x; }
};

// Without a repeat of the first point.
using Ring = std::span<const Point>;

inline int64_t cross(const Point& a, const Point& b) { return a.x * b.y - a.y * b.x; }

// A square of a width or height may not fit an integer.
inline double dot(const Point& a, const Point& b) {
  return static_cast<double>(a.x) * static_cast<double>(b.x) +
         static_cast<double>(a.y) * static_cast<double>(b.y);
}

// For a positive divisor.
inline int64_t floorDivide(int64_t dividend, int64_t divisor) {
  return dividend / divisor - static_cast<int64_t>(dividend % divisor < 0);
}

// The corner after corner `index`, going round.
inline size_t after(Ring ring, size_t index) { return index + 1 == ring.size() ? 0 : index + 1; }

inline Point edgeFrom(Ring ring, size_t index) { return ring[after(ring, index)] - ring[index]; }

// The hull of distinct points in raster order. It starts at the first, and runs clockwise on the screen.
inline void hullOfSorted(std::span<const Point> points, std::vector<Point>& hull) {
  convexHull(
      points, [](const Point& a, const Point& b, const Point& c) { return cross(b - a, c - a) > 0; }, hull);
}

// The Minkowski sum of a scaled hull and a brush: their edges, merged by direction.
inline void minkowskiSum(Ring hull, int64_t scale, Ring brush, std::vector<Point>& sum) {
  sum.clear();
  for (size_t i = 0, j = 0; i < hull.size() || j < brush.size();) {
    const bool hullIsDone = i == hull.size();
    const bool brushIsDone = j == brush.size();
    const Point& corner = hull[hullIsDone ? 0 : i];
    sum.push_back(Point{corner.x * scale, corner.y * scale} + brush[brushIsDone ? 0 : j]);
    const int64_t turn = hullIsDone ? -1 : brushIsDone ? 1 : cross(edgeFrom(hull, i), edgeFrom(brush, j));
    i += turn >= 0;
    j += turn <= 0;
  }
}

}  // namespace islets
