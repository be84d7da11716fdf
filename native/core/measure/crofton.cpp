#include "core/measure/crofton.h"

#include <bit>
#include <cmath>

#include "core/geometry/length.h"
#include "core/grid/offsets.h"

namespace islets::measure {
namespace {

// Steps that differ only in sign are alike, so a step is known by the axes that it moves along, a bit each.
constexpr uint32_t kKindsOfStep = 8;

std::array<double, 3> stepOf(uint32_t axes, const Spacing& spacing) {
  return {(axes & 1) * spacing.x, (axes >> 1 & 1) * spacing.y, (axes >> 2) * spacing.z};
}

double lengthOfStep(const std::array<double, 3>& step) {
  return lengthOf(lengthOf(step[0], step[1]), step[2]);
}

// The share of all directions that lie nearest to each kind of step. One octant tells it. That is sampled at
// a grid on the plane x + y + z = constant, where a point at distance r covers a solid angle of 1 / r³.
std::array<double, kKindsOfStep> sharesOfSphere(const Spacing& spacing) {
  constexpr int kSide = 128;
  std::array<std::array<double, 3>, kKindsOfStep> directions{};
  for (uint32_t axes = 1; axes < kKindsOfStep; ++axes) {
    directions[axes] = stepOf(axes, spacing);
    const double length = lengthOfStep(directions[axes]);
    for (double& part : directions[axes]) part /= length;
  }
  std::array<double, kKindsOfStep> shares{};
  double total = 0;
  for (int i = 0; i < kSide; ++i) {
    for (int j = 0; i + j < kSide; ++j) {
      const std::array point{i + 0.5, j + 0.5, kSide - i - j - 0.5};
      const auto along = [&](const std::array<double, 3>& other) {
        return point[0] * other[0] + point[1] * other[1] + point[2] * other[2];
      };
      const auto nearest =
          std::max_element(directions.begin() + 1, directions.end(),
                           [&](const auto& a, const auto& b) { return along(a) < along(b); });
      const double solidAngle = 1 / (along(point) * std::sqrt(along(point)));
      shares[static_cast<size_t>(nearest - directions.begin())] += solidAngle;
      total += solidAngle;
    }
  }
  for (double& share : shares) share /= total;
  return shares;
}

}  // namespace

// A body's area is four times its mean shadow, and each exit adds the cross-section of one line to a shadow.
CroftonSurface::CroftonSurface(const Spacing& spacing) {
  const std::array<double, kKindsOfStep> shares = sharesOfSphere(spacing);
  const std::span laterSteps = std::span(kBlockOffsets).last(areaPerExit_.size());
  for (size_t index = 0; index < laterSteps.size(); ++index) {
    const Offset step = laterSteps[index];
    const uint32_t axes = uint32_t{step.x != 0} | uint32_t{step.y != 0} << 1 | uint32_t{step.z != 0} << 2;
    const double linesOfKind = 1 << (std::popcount(axes) - 1);
    const double crossSection = spacing.x * spacing.y * spacing.z / lengthOfStep(stepOf(axes, spacing));
    areaPerExit_[index] = 4 * shares[axes] / linesOfKind * crossSection;
  }
}

double CroftonSurface::areaOf(const Context& context, Runs runs) const {
  const Exits exits = exitsOf(context, runs);
  double area = 0;
  for (size_t index = 0; index < exits.size(); ++index) area += exits[index] * areaPerExit_[index];
  return area;
}

}  // namespace islets::measure
