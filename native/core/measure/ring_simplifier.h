#pragma once

#include <vector>

#include "core/measure/ring_tracer.h"

namespace islets::measure {

// Douglas and Peucker's simplification (1973), which here takes a shortcut only if the hull of the corners
// that it replaces holds no other corner of the component (after Saalfeld, 1999). Valid polygons stay valid.
class RingSimplifier {
 public:
  RingSimplifier(const Context& context, double tolerance) : context_(context), tolerance_(tolerance) {}

  void simplify(Polygons& polygons);

 private:
  // Part of the ring, both ends included.
  struct Chain {
    size_t first;
    size_t last;
    uint32_t depth;
  };
  struct Farthest {
    size_t index;
    double squaredDistance;
  };

  void findStops();
  void dropNeedlessStops();
  bool hasShortcut(const Chain& chain);
  Farthest farthestFromChord(const Chain& chain, size_t margin) const;
  bool isClear(const Chain& chain);
  size_t cornersBetween(const Point& first, const Point& last) const;

  const Context& context_;
  double tolerance_;
  std::vector<Point> corners_;  // Of all the component's rings, sorted.
  std::vector<Point> ring_;     // Twice over, so that a chain can pass the start.
  std::vector<size_t> stops_;   // The corners of the ring that stay.
  std::vector<Chain> pending_;
  std::vector<Point> sorted_;
  std::vector<Point> hull_;
  std::vector<int64_t> rightmost_;
  std::vector<Point> kept_;
};

}  // namespace islets::measure
