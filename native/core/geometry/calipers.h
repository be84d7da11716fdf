#pragma once

// Rotating calipers (Toussaint, 1983), on clockwise convex polygons with three or more true corners.

#include "core/geometry/points.h"
#include "core/image/spacing.h"

namespace islets {

double lengthOf(const Point& step, const Spacing& spacing);

double greatestWidth(Ring hull, const Spacing& spacing);
double leastWidth(Ring hull, const Spacing& spacing);

struct Rectangle {
  double centreX;
  double centreY;
  double width;
  double height;
  // Of the `width` side, from the x axis towards the y axis, in (-pi / 4, pi / 4].
  double angle;
};

// The enclosing rectangle of least area. Among equals, the one along the earliest edge.
Rectangle smallestRectangle(Ring hull);

}  // namespace islets
