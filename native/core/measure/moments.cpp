#include "core/measure/moments.h"

#include <cmath>

#include "core/geometry/length.h"

namespace islets::measure {
namespace {

// One Jacobi rotation, which clears entry (p, q). Unlike the roots of the cubic, this stays accurate when two
// eigenvalues are close.
void rotate(Covariance& matrix, size_t p, size_t q) {
  const double entry = matrix[p][q];
  if (entry == 0) return;
  const double cotangent = (matrix[q][q] - matrix[p][p]) / (2 * entry);
  const double tangent =
      std::copysign(1.0, cotangent) / (std::abs(cotangent) + std::sqrt(cotangent * cotangent + 1));
  const double cosine = 1 / std::sqrt(tangent * tangent + 1);
  const size_t r = 3 - p - q;
  const double withP = matrix[r][p];
  const double withQ = matrix[r][q];
  matrix[p][p] -= tangent * entry;
  matrix[q][q] += tangent * entry;
  matrix[p][q] = matrix[q][p] = 0;
  matrix[r][p] = matrix[p][r] = cosine * (withP - tangent * withQ);
  matrix[r][q] = matrix[q][r] = cosine * (withQ + tangent * withP);
}

}  // namespace

// Counted from a pixel of the component, the sums are whole numbers small enough to be exact. So a symmetric
// shape gets a covariance of exactly 0, and rounding cannot tip its orientation from one end of the range to
// the other.
Covariance covarianceOf(const Context& context, Runs runs, const Spacing& spacing) {
  const Run& origin = runs.front();
  double pixels = 0;
  std::array<double, 3> sums{};
  Covariance products{};
  visitRuns(context, runs, [&](const Run& run) {
    const double length = run.length();
    const std::array middle{run.begin + (length - 1) / 2 - origin.begin,
                            static_cast<double>(run.y) - origin.y, static_cast<double>(run.z) - origin.z};
    pixels += length;
    products[0][0] += length * (length * length - 1) / 12;
    for (size_t i = 0; i < 3; ++i) {
      sums[i] += length * middle[i];
      for (size_t j = 0; j <= i; ++j) products[i][j] += length * middle[i] * middle[j];
    }
  });

  const std::array scale{spacing.x, spacing.y, spacing.z};
  Covariance covariance{};
  for (size_t i = 0; i < 3; ++i) {
    for (size_t j = 0; j <= i; ++j) {
      covariance[i][j] = covariance[j][i] =
          (pixels * products[i][j] - sums[i] * sums[j]) / (pixels * pixels) * scale[i] * scale[j];
    }
  }
  return covariance;
}

Ellipse ellipseOf(const Covariance& covariance) {
  const double mean = (covariance[0][0] + covariance[1][1]) / 2;
  const double excess = (covariance[1][1] - covariance[0][0]) / 2;
  const double spread = std::min(mean, lengthOf(excess, covariance[0][1]));
  return {.majorAxis = 4 * std::sqrt(mean + spread),
          .minorAxis = 4 * std::sqrt(mean - spread),
          .eccentricity = mean > 0 ? std::sqrt(2 * spread / (mean + spread)) : 0,
          .orientation = std::atan2(covariance[0][1], excess) / 2};
}

std::array<double, 3> ellipsoidAxesOf(Covariance covariance) {
  // Convergence is quadratic: a 3 x 3 matrix needs four or five sweeps.
  constexpr int kSweeps = 8;
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    rotate(covariance, 0, 1);
    rotate(covariance, 0, 2);
    rotate(covariance, 1, 2);
  }
  std::array<double, 3> axes{};
  for (size_t i = 0; i < 3; ++i) axes[i] = std::sqrt(20 * std::max(0.0, covariance[i][i]));
  std::sort(axes.begin(), axes.end());
  return axes;
}

}  // namespace islets::measure
