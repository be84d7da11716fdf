// No background pixel lies on a straight line between two pixels of a convex shape. So one that does proves a
// neck, with no tolerance to choose.

#include "core/regions/necks.h"

#include <cmath>

#include "core/grid/sweep.h"

namespace islets {

NeckFinder::NeckFinder(const Context& context, Shape shape, Spacing spacing,
                       std::span<const uint32_t> components, uint32_t count)
    : context_(context),
      shape_(shape),
      extents_{shape.width, shape.height, shape.depth},
      sides_(spacing.byAxis()),
      components_(components),
      touchesBorder_(size_t{count} + 1) {
  for (size_t axis = 0; axis < 3; ++axis) diagonal_ += extents_[axis] > 1 ? sides_[axis] * sides_[axis] : 0;
  diagonal_ = std::sqrt(diagonal_);
  const auto isAtEnd = [](int64_t place, int64_t extent) { return extent > 1 && place % (extent - 1) == 0; };
  forEachRowPiece(shape, 0, components.size(), [&](size_t first, Offset place, size_t length) {
    const bool isOuter = isAtEnd(place.y, shape.height) || isAtEnd(place.z, shape.depth) || length == 1;
    for (size_t x = 0; x < length; x += isOuter ? 1 : length - 1)
      touchesBorder_[components[first + x]] = true;
  });
}

NeckFinder::Point NeckFinder::pointOf(int32_t pixel) const {
  return {pixel % extents_[0], pixel / extents_[0] % extents_[1], pixel / extents_[0] / extents_[1]};
}

bool NeckFinder::meets(uint32_t component, Point from, Point step, int64_t steps) const {
  for (; steps > 0; --steps) {
    for (size_t axis = 0; axis < 3; ++axis) {
      from[axis] += step[axis];
      if (from[axis] < 0 || from[axis] >= extents_[axis]) return false;
    }
    if (components_[shape_.index(from[0], from[1], from[2])] == component) return true;
  }
  return false;
}

// Looks both ways along lines of whole steps that follow `axis` more and more closely.
bool NeckFinder::liesInNotch(Point outside, Point axis, uint32_t component, int64_t reach) const {
  context_.throwIfCancelled();
  const int64_t length = std::max({std::abs(axis[0]), std::abs(axis[1]), std::abs(axis[2])});
  for (int64_t stride = 1; stride <= length; ++stride) {
    Point step{};
    for (size_t a = 0; a < 3; ++a)
      step[a] = std::llround(static_cast<double>(axis[a] * stride) / static_cast<double>(length));
    const int64_t steps = length / stride + reach / stride;
    if (meets(component, outside, step, steps) &&
        meets(component, outside, {-step[0], -step[1], -step[2]}, steps))
      return true;
  }
  return false;
}

bool NeckFinder::isCutOff(const PersistencePair& peak) const {
  const uint32_t component = components_[peak.birthPixel];
  // The true distance in a convex shape has no dip. That of the pixels exceeds it by less than a diagonal,
  // and a path of pixels strays by half of one. But beside the border it may be any amount too large.
  const bool isDeep = peak.birth - peak.death > 1.5 * diagonal_;
  if (isDeep && !touchesBorder_[component]) return true;

  const Point top = pointOf(peak.birthPixel);
  const Point pass = pointOf(peak.deathPixel);
  const Point axis{top[0] - pass[0], top[1] - pass[1], top[2] - pass[2]};
  const auto pixelsIn = [&](double length, size_t along) {
    return static_cast<int64_t>(std::min(length / sides_[along], static_cast<double>(extents_[along])));
  };
  const int64_t reach = isDeep ? INT32_MAX : pixelsIn(2 * peak.birth, sides_[0] < sides_[1] ? 0 : 1);

  // Tries the background that is nearest to the pass: a shell around it, a row at a time.
  const double inner = peak.death;
  const double outer = inner + diagonal_;
  const auto from = [&](size_t a) { return std::max<int64_t>(0, pass[a] - pixelsIn(outer, a)); };
  const auto to = [&](size_t a) { return std::min(extents_[a] - 1, pass[a] + pixelsIn(outer, a)); };
  const auto squared = [](double length) { return length * length; };
  for (int64_t z = from(2); z <= to(2); ++z) {
    for (int64_t y = from(1); y <= to(1); ++y) {
      const double away = squared(static_cast<double>(y - pass[1]) * sides_[1]) +
                          squared(static_cast<double>(z - pass[2]) * sides_[2]);
      if (away > squared(outer)) continue;
      const auto halfChord = [&](double radius) {
        return pixelsIn(std::sqrt(std::max(0.0, squared(radius) - away)), 0);
      };
      for (int64_t across = halfChord(inner), last = halfChord(outer); across <= last; ++across) {
        for (const int64_t x : {pass[0] - across, pass[0] + across}) {
          const bool isOutside = x >= 0 && x < extents_[0] && components_[shape_.index(x, y, z)] == 0;
          if (isOutside && liesInNotch({x, y, z}, axis, component, reach)) return true;
        }
      }
    }
  }
  return false;
}

}  // namespace islets
