#pragma once

#include <vector>

#include "core/geometry/points.h"
#include "core/measure/label_runs.h"

namespace islets::measure {

// The convex hulls of one 2D component at a time. Reusing one object saves allocations.
class ConvexShape {
 public:
  void assign(Runs runs);

  // The hull of the pixels' squares, where pixel (0, 0) reaches from (0, 0) to (1, 1). Valid until the next
  // call of any method.
  Ring outline();

  // scikit-image's convex image is the pixels whose centres lie in or on the hull of the midpoints of the
  // component's pixel sides. These give its pixel count, and the greatest distance between its own midpoints.
  int64_t convexPixels();
  double maxFeret(const Spacing& spacing);

 private:
  Ring midpointHullOf(Ring centres);

  std::vector<Point> points_;
  std::vector<Point> centres_;  // The hull of the pixels' centres.
  std::vector<Point> spare_;
  std::vector<Point> grown_;
};

}  // namespace islets::measure
