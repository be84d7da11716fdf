#include "core/masks/horizon.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/image/samples.h"
#include "core/image/value_range.h"
#include "core/label/label.h"

namespace islets {
namespace {

// 0 if there is none.
uint32_t findSpace(const Components& found, std::array<uint32_t, 2> sides, uint32_t borderLength) {
  uint32_t space = 0;
  for (uint32_t label = 1; label <= found.count; ++label) {
    const Totals& totals = found.totals[label];
    const uint32_t margin =
        std::min({totals.min[0], totals.min[1], sides[0] - 1 - totals.max[0], sides[1] - 1 - totals.max[1]});
    if (margin < borderLength && (space == 0 || totals.area > found.totals[space].area)) space = label;
  }
  return space;
}

}  // namespace

void findDarkPixels(const Context& context, const ImageView& image, double threshold,
                    std::span<uint8_t> out) {
  constexpr size_t kPixelsPerRange = size_t{1} << 18;
  require(out.size() == image.shape.pixels(), "room for each pixel");
  refuseNaN(image);
  // A mean rounded down is below the threshold just when the mean itself is below the threshold rounded up.
  const double bound = holdsIntegers(image) ? std::ceil(threshold) : threshold;
  context.parallelRanges(out.size(), kPixelsPerRange, [&](size_t begin, size_t end) {
    image.visit([begin, end, bound, out, channels = image.channels](auto samples) {
      for (size_t pixel = begin; pixel < end; ++pixel) {
        double sum = 0;
        for (const double sample : samples.subspan(pixel * channels, channels)) sum += sample;
        out[pixel] = sum / channels < bound;
      }
    });
  });
}

std::vector<double> horizon(const Context& context, const Foreground& dark, uint32_t borderLength,
                            double offset) {
  const Shape& shape = dark.shape();
  require(shape.depth == 1, "a 2D image");
  const std::array sides{shape.width, shape.height};
  const auto labels = context.scratch<uint32_t>(shape.pixels());
  const Components found = label(context, {dark, Neighbourhood::standard(shape.isVolume ? 26 : 8)},
                                 {.labels = labels.data(), .totals = true});
  const uint32_t space = findSpace(found, sides, borderLength);
  if (space == 0 || found.totals[space].area == shape.pixels()) return {};
  const Totals& totals = found.totals[space];

  const size_t restArea = shape.pixels() - totals.area;
  const auto towardsSpace = [&](size_t axis) {
    const uint64_t restSum = uint64_t{shape.pixels()} * (sides[axis] - 1) / 2 - totals.sum[axis];
    return totals.centroid(axis) - static_cast<double>(restSum) / static_cast<double>(restArea);
  };
  const size_t along = std::abs(towardsSpace(1)) > std::abs(towardsSpace(0)) ? 1 : 0;
  const size_t across = 1 - along;
  const int64_t step = towardsSpace(along) < 0 ? -1 : 1;

  std::vector<double> points;
  std::array<int64_t, 2> at{};
  // Space is connected, so it meets every line through its box.
  for (at[across] = totals.min[across]; at[across] <= totals.max[across]; ++at[across]) {
    context.throwIfCancelled();
    at[along] = step < 0 ? totals.max[along] : totals.min[along];
    while (labels[shape.index(at[0], at[1])] != space) at[along] += step;
    if (at[along] - step < 0 || at[along] - step >= sides[along]) continue;
    std::array point{static_cast<double>(at[0]), static_cast<double>(at[1])};
    point[along] -= static_cast<double>(step) * (1 + offset);
    points.insert(points.end(), point.begin(), point.end());
  }
  return points;
}

}  // namespace islets
