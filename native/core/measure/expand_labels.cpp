// Squared distance separates by axis, as in masks/distance.cpp. Here each pass hands on the nearest label
// with its distance, and forgets those that are already too far.

#include "core/measure/expand_labels.h"

#include <bit>
#include <cmath>
#include <limits>

#include "core/geometry/lower_envelope.h"
#include "core/measure/expand_nearby.h"
#include "core/simd/kernel.h"
#include "core/support/bits.h"

namespace islets::measure {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr size_t kPixelsPerRange = size_t{1} << 17;

// The largest number whose rounded root is at most `distance`, which spares each pixel its root.
double squaredLimitOf(double distance) {
  double limit = std::min(distance * distance, std::numeric_limits<double>::max());
  while (std::sqrt(limit) > distance) limit = std::nextafter(limit, 0.0);
  for (double next = 0; (next = std::nextafter(limit, kInfinity)) < kInfinity && std::sqrt(next) <= distance;)
    limit = next;
  return limit;
}

// Step counts start from here and so, read as signed, are negative until they have met a label.
constexpr uint32_t kNoLabel = 0x80000000;

void takeFromBefore(const uint32_t* labels, size_t count, size_t layerSize, uint32_t* steps,
                    uint32_t* nearest) {
  const uint32_t* stepsBefore = steps - layerSize;
  const uint32_t* nearestBefore = nearest - layerSize;
  for (size_t x = 0; x < count; ++x) steps[x] = (stepsBefore[x] + 1) & (0 - uint32_t{labels[x] == 0});
  for (size_t x = 0; x < count; ++x)
    nearest[x] = labels[x] | (nearestBefore[x] & (0 - uint32_t{labels[x] == 0}));
}

void takeFromAfter(size_t count, size_t layerSize, uint32_t* steps, uint32_t* nearest) {
  for (size_t x = 0; x < count; ++x) {
    const uint32_t offer = steps[x + layerSize] + 1;
    replaceIf(offer < steps[x], nearest[x], nearest[x + layerSize]);
    steps[x] = std::min(steps[x], offer);
  }
}

// Finds each pixel's nearest label across the layers: the rows of an image, or the slices of a volume.
void sweepLayers(const Context& context, std::span<const uint32_t> labels, size_t layerSize, uint32_t* steps,
                 uint32_t* nearest) {
  constexpr size_t kMostColumns = 4096;
  const size_t threads = context.threadsFor(labels.size(), kPixelsPerRange);
  const size_t grain = std::min(kMostColumns, wordsFor((layerSize + threads - 1) / threads) * kWordBits);
  context.parallelRanges(layerSize, grain, [&](size_t begin, size_t end) {
    for (size_t pixel = begin; pixel < end; ++pixel) {
      nearest[pixel] = labels[pixel];
      steps[pixel] = labels[pixel] == 0 ? kNoLabel : 0;
    }
    size_t first = begin;
    while (first + layerSize < labels.size()) {
      context.throwIfCancelled();
      first += layerSize;
      runOn(context.kernel,
            [&] { takeFromBefore(&labels[first], end - begin, layerSize, steps + first, nearest + first); });
    }
    while (first > begin) {
      context.throwIfCancelled();
      first -= layerSize;
      runOn(context.kernel, [&] { takeFromAfter(end - begin, layerSize, steps + first, nearest + first); });
    }
  });
}

// One row or column. Each pixel comes with a label and its squared distance, or infinity if that is too far.
class Line {
 public:
  Line(const Context& context, size_t length, double step, double limit)
      : context_(context),
        step_(step),
        limit_(limit),
        heights_(context.scratch<double>(length)),
        labels_(context.scratch<uint32_t>(length)),
        envelope_(context, length, step * step) {}

  void set(size_t x, double height, uint32_t label) const {
    heights_[x] = height + std::bit_cast<double>(height > limit_ ? std::bit_cast<uint64_t>(kInfinity) : 0);
    labels_[x] = label;
  }

  // Takes the outcome of sweepLayers, from every `stride`th pixel.
  void load(const uint32_t* steps, const uint32_t* nearest, size_t stride, double layerStep) const {
    for (size_t x = 0; x < heights_.size(); ++x) {
      const double distance = static_cast<int32_t>(steps[x * stride]) * layerStep;
      set(x, distance < 0 ? kInfinity : distance * distance, nearest[x * stride]);
    }
  }

  // Calls take(x, squared distance, label) with the best on the line for each pixel.
  template <class Take>
  void solve(Take take) const {
    context_.throwIfCancelled();
    const double* height = heights_.data();
    const auto length = static_cast<uint32_t>(heights_.size());
    const auto takeLowest = [&](uint32_t x, LowerEnvelope::Parabola lowest) {
      const double distance = (x - lowest.x) * step_;
      take(x, lowest.height + distance * distance, labels_[static_cast<uint32_t>(lowest.x)]);
    };
    // Nothing beyond a labelled pixel can beat it, so each gap between two is a problem of its own.
    for (uint32_t begin = 0, end = 0; end < length; begin = end) {
      for (; begin < length && height[begin] == 0; ++begin) take(begin, 0.0, labels_[begin]);
      end = begin;
      while (end < length && height[end] != 0) ++end;
      if (envelope_.follow(height, std::max(begin, 1U) - 1, std::min(end + 1, length), takeLowest)) continue;
      for (uint32_t x = begin; x < end; ++x) take(x, kInfinity, 0U);
    }
  }

  // For the last axis: writes the nearest label, or 0.
  void finish(uint32_t* out) const {
    solve([out, limit = limit_](uint32_t x, double least, uint32_t label) {
      out[x] = label & (0 - uint32_t{least <= limit});
    });
  }

 private:
  const Context& context_;
  double step_;
  double limit_;
  Scratch<double> heights_;
  Scratch<uint32_t> labels_;
  LowerEnvelope envelope_;
};

void finishImage(const Context& context, Shape shape, Spacing spacing, double limit, const uint32_t* steps,
                 uint32_t* out) {
  const size_t width = shape.width;
  context.parallelRanges(shape.height, kPixelsPerRange / width + 1, [&](size_t begin, size_t end) {
    const Line row(context, width, spacing.x, limit);
    for (size_t first = begin * width; first < end * width; first += width) {
      runOn(context.kernel, [&] {
        row.load(steps + first, out + first, 1, spacing.y);
        row.finish(out + first);
      });
    }
  });
}

void finishVolume(const Context& context, Shape shape, Spacing spacing, double limit, const uint32_t* steps,
                  uint32_t* out) {
  const size_t width = shape.width;
  const size_t height = shape.height;
  context.parallelRanges(shape.depth, kPixelsPerRange / (width * height) + 1, [&](size_t begin, size_t end) {
    const Line row(context, width, spacing.x, limit);
    const Line column(context, height, spacing.y, limit);
    const auto least = context.scratch<double>(width * height);
    const auto nearest = context.scratch<uint32_t>(width * height);
    for (size_t first = begin * width * height; first < end * width * height; first += width * height) {
      for (size_t x = 0; x < width; ++x) {
        column.load(steps + first + x, out + first + x, width, spacing.z);
        column.solve([&](uint32_t y, double squared, uint32_t label) {
          least[x * height + y] = squared;
          nearest[x * height + y] = label;
        });
      }
      for (size_t y = 0; y < height; ++y) {
        for (size_t x = 0; x < width; ++x) row.set(x, least[x * height + y], nearest[x * height + y]);
        row.finish(out + first + y * width);
      }
    }
  });
}

// The largest squared number of steps of this size that stay within `distance`, up to kBeyondNearby.
uint32_t squaredStepsWithin(double distance, double step) {
  const double estimate = distance / step * (distance / step) + 1;
  auto squared = static_cast<uint32_t>(std::min<double>(estimate, kBeyondNearby));
  while (std::sqrt(squared) * step > distance) --squared;
  return squared;
}

}  // namespace

void expandLabels(const Context& context, const LabelImage& image, Spacing spacing, double distance,
                  std::span<uint32_t> out) {
  const Shape& shape = image.shape;
  require(distance >= 0 && out.size() == shape.pixels(), "a distance of at least 0");
  if (out.empty()) return;
  // Within these bounds, no product leaves a double's range.
  for (double* side : {&spacing.x, &spacing.y, &spacing.z}) *side = std::clamp(*side, 1e-60, 1e60);
  const bool hasSlices = shape.depth > 1;
  const bool isSquare = spacing.x == spacing.y && (!hasSlices || spacing.x == spacing.z);
  if (isSquare && expandNearby(context, image, squaredStepsWithin(distance, spacing.x), out)) return;

  const auto steps = context.scratch<uint32_t>(out.size());
  sweepLayers(context, image.labels, hasSlices ? size_t{shape.width} * shape.height : shape.width,
              steps.data(), out.data());
  (hasSlices ? finishVolume : finishImage)(context, shape, spacing, squaredLimitOf(distance), steps.data(),
                                           out.data());
}

}  // namespace islets::measure
