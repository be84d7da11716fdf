#pragma once

// Tells the necks of a mask from the dips that a staircase of pixels, or the image's border, leaves in its
// distance map.

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/image/spacing.h"
#include "core/topology/persistence.h"

namespace islets {

class NeckFinder {
 public:
  // `components` labels the mask from 1 to `count`.
  NeckFinder(const Context& context, Shape shape, Spacing spacing, std::span<const uint32_t> components,
             uint32_t count);

  // For a peak of the distance map that joins a higher one inside its component. Never true if that
  // component is the pixels of a convex shape.
  bool isCutOff(const PersistencePair& peak) const;

 private:
  using Point = std::array<int64_t, 3>;

  Point pointOf(int32_t pixel) const;
  bool meets(uint32_t component, Point from, Point step, int64_t steps) const;
  bool liesInNotch(Point outside, Point axis, uint32_t component, int64_t reach) const;

  const Context& context_;
  Shape shape_;
  Point extents_;
  std::array<double, 3> sides_;
  std::span<const uint32_t> components_;
  std::vector<bool> touchesBorder_;
  double diagonal_ = 0;  // Of a pixel.
};

}  // namespace islets
