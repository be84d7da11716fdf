#pragma once

#include <array>

#include "core/measure/label_runs.h"

namespace islets::measure {

// The covariance of a component's pixel centres.
using Covariance = std::array<std::array<double, 3>, 3>;

Covariance covarianceOf(const Context& context, Runs runs, const Spacing& spacing);

// The filled ellipse that has a given covariance in x and y. Axes are full lengths.
struct Ellipse {
  double majorAxis;
  double minorAxis;
  double eccentricity;
  // From the y axis towards the x axis, in (-pi / 2, pi / 2].
  double orientation;
};

Ellipse ellipseOf(const Covariance& covariance);

// The same for a solid ellipsoid, shortest axis first.
std::array<double, 3> ellipsoidAxesOf(Covariance covariance);

}  // namespace islets::measure
