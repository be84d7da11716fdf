#pragma once

namespace islets {

struct PlanePoint {
  double x;
  double y;

  bool operator==(const PlanePoint&) const = default;
};

// Coordinates must be below 2 to this power, or products could overflow.
inline constexpr int kLargestExponent = 500;

// Whether a, b, c run counter-clockwise with y up. Exact, unless a product of two coordinates underflows.
bool turnsLeftExactly(PlanePoint a, PlanePoint b, PlanePoint c);

}  // namespace islets
