#include "core/regions/field.h"

#include <cmath>
#include <numbers>
#include <vector>

#include "core/grid/sweep.h"
#include "core/masks/subtract_background.h"

namespace islets {

double Field::pixelsInBall(double diameter) const {
  double pixels = std::numbers::pi / (shape.isVolume ? 6 : 4);
  for (size_t axis = 0; axis < dimensions(); ++axis)
    pixels *= std::clamp<double>(diameter / spacing.byAxis()[axis], 1, extents()[axis]);
  return pixels;
}

double Field::noiseAfterBlur(double sigma) const {
  double averaged = 1;
  for (size_t axis = 0; axis < dimensions(); ++axis) {
    const double width = 2 / std::numbers::inv_sqrtpi * sigma / spacing.byAxis()[axis];
    averaged *= std::clamp<double>(width, 1, extents()[axis]);
  }
  return 1 / std::sqrt(averaged);
}

Field levelled(const Context& context, const Field& field, double radius) {
  Field result(context, field.shape, field.spacing);
  const auto reach = [&](size_t axis) {
    return static_cast<uint32_t>(
        std::min<double>(std::round(radius / field.spacing.byAxis()[axis]), field.extents()[axis]));
  };
  subtractBackground(context, field.view(), {reach(0), reach(1), reach(2)}, Contrast::kBright,
                     result.values.span());
  return result;
}

Field halved(const Context& context, const Field& field, std::array<bool, 3> axes) {
  const uint32_t x = axes[0] ? 2 : 1;
  const uint32_t y = axes[1] ? 2 : 1;
  const uint32_t z = axes[2] ? 2 : 1;
  const Shape& whole = field.shape;
  Field half(
      context,
      {(whole.width + x - 1) / x, (whole.height + y - 1) / y, (whole.depth + z - 1) / z, whole.isVolume},
      {field.spacing.x * x, field.spacing.y * y, field.spacing.z * z});
  forEachRowPiece(half.shape, 0, half.shape.pixels(), [&](size_t first, Offset place, size_t length) {
    context.throwIfCancelled();
    const float* row = &field[whole.index(0, size_t{y} * place.y, size_t{z} * place.z)];
    for (size_t column = 0; column < length; ++column) half[first + column] = row[column * x];
  });
  return half;
}

double estimateNoise(const Context& context, const Field& field) {
  constexpr size_t kStretch = 64;
  constexpr size_t kMostStretches = 4096;
  // For Gaussian noise of deviation 1, the mean size of a second difference: the root of 12 / pi.
  constexpr double kMeanDifference = 1.954;
  const size_t pixels = field.shape.pixels();
  const size_t stride = std::max(kStretch, pixels / kMostStretches) | 1;
  std::vector<double> means;
  for (size_t first = 0; first < pixels; first += stride) {
    context.throwIfCancelled();
    double sum = 0;
    double count = 0;
    forEachRowPiece(field.shape, first, std::min(first + kStretch, pixels),
                    [&](size_t start, Offset, size_t length) {
                      for (size_t pixel = start + 1; pixel + 1 < start + length; ++pixel, ++count)
                        sum += std::abs(field[pixel - 1] - 2 * field[pixel] + field[pixel + 1]);
                    });
    if (sum > 0) means.push_back(sum / count);
  }
  if (means.empty()) return 0;
  const auto middle = means.begin() + static_cast<ptrdiff_t>(means.size() * 2 / 5);
  std::nth_element(means.begin(), middle, means.end());
  return *middle / kMeanDifference;
}

}  // namespace islets
