#include "core/geometry/calipers.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace islets {
namespace {

// Moves on from a corner for as long as the edges lead in the wanted direction.
template <class Leads>
size_t advance(Ring hull, size_t corner, Leads leads) {
  while (leads(edgeFrom(hull, corner))) corner = after(hull, corner);
  return corner;
}

// Calls visit(corner, opposite) with the first corner that is farthest from the edge leaving each corner.
// Stretching the axes does not change which that is.
template <class Visit>
void forEachOpposite(Ring hull, Visit visit) {
  size_t opposite = 1;
  for (size_t corner = 0; corner < hull.size(); ++corner) {
    const Point edge = edgeFrom(hull, corner);
    if (opposite == corner) opposite = after(hull, corner);
    opposite = advance(hull, opposite, [&](const Point& step) { return cross(edge, step) > 0; });
    visit(corner, opposite);
  }
}

// Turns a rectangle's description by right angles until its first side is the more level one.
void level(Point& side, Rectangle& rectangle) {
  while (side.y > side.x || side.y <= -side.x) {
    side = {side.y, -side.x};
    std::swap(rectangle.width, rectangle.height);
  }
}

}  // namespace

double lengthOf(const Point& step, const Spacing& spacing) {
  const double x = static_cast<double>(step.x) * spacing.x;
  const double y = static_cast<double>(step.y) * spacing.y;
  return std::sqrt(x * x + y * y);
}

double greatestWidth(Ring hull, const Spacing& spacing) {
  double greatest = 0;
  forEachOpposite(hull, [&](size_t corner, size_t opposite) {
    greatest = std::max({greatest, lengthOf(hull[opposite] - hull[corner], spacing),
                         lengthOf(hull[opposite] - hull[after(hull, corner)], spacing)});
  });
  return greatest;
}

double leastWidth(Ring hull, const Spacing& spacing) {
  double least = std::numeric_limits<double>::infinity();
  forEachOpposite(hull, [&](size_t corner, size_t opposite) {
    const Point edge = edgeFrom(hull, corner);
    const double area =
        static_cast<double>(cross(edge, hull[opposite] - hull[corner])) * spacing.x * spacing.y;
    least = std::min(least, area / lengthOf(edge, spacing));
  });
  return least;
}

Rectangle smallestRectangle(Ring hull) {
  Rectangle best{};
  Point bestSide{1, 0};
  double leastArea = std::numeric_limits<double>::infinity();
  size_t front = 0;
  size_t back = 0;
  forEachOpposite(hull, [&](size_t corner, size_t opposite) {
    const Point edge = edgeFrom(hull, corner);
    front = advance(hull, front, [&](const Point& step) { return dot(edge, step) > 0; });
    back =
        advance(hull, corner == 0 ? opposite : back, [&](const Point& step) { return dot(edge, step) < 0; });

    // These three are lengths times the edge's length.
    const Point& origin = hull[corner];
    const double ahead = dot(edge, hull[front] - origin);
    const double behind = dot(edge, hull[back] - origin);
    const auto across = static_cast<double>(cross(edge, hull[opposite] - origin));
    const double squared = dot(edge, edge);
    const double area = (ahead - behind) * across / squared;
    if (area >= leastArea) return;

    leastArea = area;
    bestSide = edge;
    const auto x = static_cast<double>(edge.x);
    const auto y = static_cast<double>(edge.y);
    best = {.centreX = static_cast<double>(origin.x) + (x * (ahead + behind) - y * across) / (2 * squared),
            .centreY = static_cast<double>(origin.y) + (y * (ahead + behind) + x * across) / (2 * squared),
            .width = (ahead - behind) / std::sqrt(squared),
            .height = across / std::sqrt(squared),
            .angle = 0};
  });
  level(bestSide, best);
  best.angle = std::atan2(static_cast<double>(bestSide.y), static_cast<double>(bestSide.x));
  return best;
}

}  // namespace islets
