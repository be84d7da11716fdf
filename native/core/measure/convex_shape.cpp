#include "core/measure/convex_shape.h"

#include "core/geometry/calipers.h"

namespace islets::measure {
namespace {

constexpr Point kSquare[] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
// In half pixels.
constexpr Point kMidpoints[] = {{0, -1}, {1, 0}, {0, 1}, {-1, 0}};

// An edge of a hull in half pixels, as the pixel rows that it crosses see it.
struct HullEdge {
  HullEdge(const Point& from, const Point& to) : outwards(to.y > from.y ? 1 : -1) {
    const Point& top = std::min(from, to);
    const Point fall = std::max(from, to) - top;
    firstRow = (top.y + 1) / 2;
    rows = (top.y + fall.y + 1) / 2 - firstRow;
    start = outwards * (top.x * fall.y + fall.x * (2 * firstRow - top.y));
    slope = outwards * 2 * fall.x;
    divisor = 2 * fall.y;
  }

  // The last pixel inside, in the given one of its rows.
  Point outermost(int64_t row) const {
    return {outwards * floorDivide(start + slope * row, divisor), firstRow + row};
  }

  int64_t outwards;  // 1 on the right of the hull, -1 on the left.
  int64_t firstRow;
  int64_t rows;
  int64_t start;
  int64_t slope;
  int64_t divisor;
};

// The sum of floor((start + slope * i) / divisor) for i below `count`. As in Euclid's algorithm, each round
// takes out the whole parts and then counts the points under the line along the other axis.
int64_t sumOfFloors(int64_t count, int64_t start, int64_t slope, int64_t divisor) {
  int64_t sum = 0;
  while (count > 0) {
    const int64_t wholeSlope = floorDivide(slope, divisor);
    const int64_t wholeStart = floorDivide(start, divisor);
    sum += wholeSlope * (count * (count - 1) / 2) + wholeStart * count;
    slope -= wholeSlope * divisor;
    const int64_t end = start - wholeStart * divisor + slope * count;
    count = end / divisor;
    start = end % divisor;
    std::swap(slope, divisor);
  }
  return sum;
}

}  // namespace

void ConvexShape::assign(Runs runs) {
  points_.clear();
  for (size_t first = 0, last = 0; first < runs.size(); first = ++last) {
    const uint32_t y = runs[first].y;
    while (last + 1 < runs.size() && runs[last + 1].y == y) ++last;
    points_.push_back({runs[first].begin, y});
    if (runs[last].end - 1 != runs[first].begin) points_.push_back({runs[last].end - 1, y});
  }
  hullOfSorted(points_, centres_);
}

Ring ConvexShape::outline() {
  minkowskiSum(centres_, 1, kSquare, grown_);
  return grown_;
}

Ring ConvexShape::midpointHullOf(Ring centres) {
  minkowskiSum(centres, 2, kMidpoints, grown_);
  return grown_;
}

// Edge by edge and not row by row, because a scattered component spans far more rows than it has pixels.
int64_t ConvexShape::convexPixels() {
  const Ring hull = midpointHullOf(centres_);
  int64_t pixels = 0;
  for (size_t corner = 0; corner < hull.size(); ++corner) {
    const HullEdge edge(hull[corner], hull[after(hull, corner)]);
    pixels += sumOfFloors(edge.rows, edge.start, edge.slope, edge.divisor);
    if (edge.outwards > 0) pixels += edge.rows;
  }
  return pixels;
}

// Only the rows near the ends of an edge can matter. In a hull of diameter D, the point a share t <= 1/2
// along an edge of length L is at most sqrt(D^2 - t L^2 / 2) from any other, and the two midpoints add at
// most one pixel's length, s, to that. So t <= 4 D s / L^2.
double ConvexShape::maxFeret(const Spacing& spacing) {
  const Spacing halves{spacing.x / 2, spacing.y / 2};
  const Ring hull = midpointHullOf(centres_);
  const double bound = 4 * greatestWidth(hull, halves) * std::max(spacing.x, spacing.y);
  points_.clear();
  for (size_t corner = 0; corner < hull.size(); ++corner) {
    const HullEdge edge(hull[corner], hull[after(hull, corner)]);
    const double length = lengthOf(edgeFrom(hull, corner), halves);
    const double share = bound / (length * length);
    const int64_t atEachEnd =
        share < 0.5 ? static_cast<int64_t>(share * static_cast<double>(edge.rows)) + 2 : edge.rows;
    for (int64_t row = 0; row < edge.rows; ++row) {
      if (row == atEachEnd) row = std::max(row, edge.rows - atEachEnd);
      points_.push_back(edge.outermost(row));
    }
  }
  std::sort(points_.begin(), points_.end());
  points_.erase(std::unique(points_.begin(), points_.end()), points_.end());
  hullOfSorted(points_, spare_);
  return greatestWidth(midpointHullOf(spare_), halves);
}

}  // namespace islets::measure
