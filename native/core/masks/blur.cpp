#include "core/masks/blur.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <vector>

#include "core/image/convert.h"
#include "core/masks/convolve.h"

namespace islets {
namespace {

constexpr size_t kPixelsPerRange = size_t{1} << 16;

// The Gaussian along one axis of a given length.
class Axis {
 public:
  // The reflected line repeats, so weights beyond its length are added to those that meet the same pixels.
  Axis(double sigma, size_t length) : length_(static_cast<int64_t>(length)) {
    std::vector<double> weights = gaussianWeights(length > 1 ? sigma : 0);
    for (; weights.size() > length + 1; weights.pop_back()) {
      const size_t phase = (weights.size() - 1) % (2 * length);
      weights[std::min(phase, 2 * length - phase)] += phase == 0 ? 2 * weights.back() : weights.back();
    }
    for (const double weight : weights) weights_.push_back(static_cast<float>(weight));
  }

  std::span<const float> weights() const { return weights_; }
  size_t radius() const { return weights_.size() - 1; }

  size_t reflected(size_t from, ptrdiff_t steps) const {
    const int64_t at = static_cast<int64_t>(from) + steps;
    return static_cast<size_t>(at < 0 ? -1 - at : at < length_ ? at : 2 * length_ - 1 - at);
  }

 private:
  int64_t length_;
  std::vector<float> weights_;
};

bool holdsNaN(const Kernel& kernel, std::span<const float> values) {
  return runOn(kernel, [values] {
    uint32_t found = 0;
    for (const float value : values) found |= std::isnan(value) ? ~0U : 0;
    return found != 0;
  });
}

class Gaussian {
 public:
  Gaussian(const Context& context, Shape shape, std::array<double, 3> sigmas)
      : context_(context),
        shape_(shape),
        alongX_(sigmas[0], shape.width),
        alongY_(sigmas[1], shape.height),
        alongZ_(sigmas[2], shape.depth) {}

  // Returns whether the result holds a NaN.
  bool apply(const float* values, float* out) const {
    if (alongZ_.radius() == 0) return blurWithinSlices(values, out);
    const auto acrossSlices = context_.scratch<float>(shape_.pixels());
    blurAcrossSlices(values, acrossSlices.data());
    return blurWithinSlices(acrossSlices.data(), out);
  }

 private:
  // A narrow column of the volume at a time, so that the next slice finds its neighbours in the cache.
  void blurAcrossSlices(const float* values, float* out) const {
    constexpr size_t kColumn = 2048;
    const size_t area = size_t{shape_.width} * shape_.height;
    const size_t grain = kColumn * (kPixelsPerRange / kColumn / shape_.depth + 1);
    context_.parallelRanges(area, grain, [&](size_t begin, size_t end) {
      std::vector<const float*> lines;
      for (size_t z = 0; z < shape_.depth; ++z) {
        listLines(lines, alongZ_.radius(),
                  [&](ptrdiff_t shift) { return values + alongZ_.reflected(z, shift) * area + begin; });
        const size_t upcoming = std::min<size_t>(z + alongZ_.radius() + 1, shape_.depth - 1);
        convolve(context_, alongZ_.weights(), lines, {out + z * area + begin, end - begin},
                 values + upcoming * area + begin);
      }
    });
  }

  // Each row is blurred along y into a buffer that stays in the cache, and from there along x.
  bool blurWithinSlices(const float* values, float* out) const {
    const size_t width = shape_.width;
    constexpr size_t kFloatsPerLine = 16;
    const size_t margin = alongX_.radius();
    std::atomic<bool> hasNaN = false;
    context_.parallelRanges(shape_.rows(), kPixelsPerRange / width + 1, [&](size_t begin, size_t end) {
      // The row itself starts on a cache line, as the buffer does.
      const size_t lead = (margin + kFloatsPerLine - 1) / kFloatsPerLine * kFloatsPerLine;
      const auto padded = context_.scratch<float>(lead + width + margin);
      const std::span middle = padded.span().subspan(lead, width);
      std::vector<const float*> rows;
      std::vector<const float*> shifts;
      listLines(shifts, margin, [&](ptrdiff_t shift) { return middle.data() + shift; });
      for (size_t row = begin; row < end; ++row) {
        listLines(rows, alongY_.radius(), [&, y = row % shape_.height](ptrdiff_t shift) {
          return values + (row - y + alongY_.reflected(y, shift)) * width;
        });
        convolve(context_, alongY_.weights(), rows, middle, out + row * width);
        if (holdsNaN(context_.kernel, middle)) hasNaN.store(true, std::memory_order_relaxed);
        std::reverse_copy(middle.data(), middle.data() + margin, middle.data() - margin);
        std::reverse_copy(middle.data() + width - margin, middle.data() + width, padded.end() - margin);
        const size_t upcoming = std::min(row + alongY_.radius() + 1, shape_.rows() - 1);
        convolve(context_, alongX_.weights(), shifts, {out + row * width, width}, values + upcoming * width);
      }
    });
    return hasNaN;
  }

  const Context& context_;
  Shape shape_;
  Axis alongX_, alongY_, alongZ_;
};

// Normalised convolution (Knutsson and Westin, 1993): the blur of the known values, over that of their
// weights.
void blurKnownValues(const Context& context, const Gaussian& gaussian, const float* values,
                     std::span<float> out) {
  const auto known = context.scratch<float>(out.size());
  const auto weights = context.scratch<float>(out.size());
  const auto forEachPixel = [&](auto visit) {
    context.parallelRanges(out.size(), kPixelsPerRange, [&](size_t begin, size_t end) {
      for (size_t pixel = begin; pixel < end; ++pixel) visit(pixel, std::isnan(values[pixel]));
    });
  };
  forEachPixel([&](size_t pixel, bool isMissing) { known[pixel] = isMissing ? 0 : values[pixel]; });
  gaussian.apply(known.data(), out.data());
  forEachPixel([&](size_t pixel, bool isMissing) { known[pixel] = isMissing ? 0.0F : 1.0F; });
  gaussian.apply(known.data(), weights.data());
  forEachPixel([&](size_t pixel, bool isMissing) {
    out[pixel] = isMissing ? values[pixel] : out[pixel] / weights[pixel];
  });
}

}  // namespace

void blur(const Context& context, const ImageView& image, std::array<double, 3> sigmas,
          std::span<float> out) {
  require(image.channels == 1 && out.size() == image.shape.pixels(), "a grey image");
  for (const double sigma : sigmas) require(sigma >= 0 && sigma <= kLargestBlur, "a sigma from 0 to 100000");
  if (out.empty()) return;
  const bool isReady = image.type == SampleType::kFloat32;
  const auto converted = context.scratch<float>(isReady ? 0 : out.size());
  context.parallelRanges(converted.size(), kPixelsPerRange, [&](size_t begin, size_t end) {
    convertSamples(context.kernel, image, begin, converted.span().subspan(begin, end - begin));
  });
  const float* values = isReady ? image.samples<float>().data() : converted.data();
  const Gaussian gaussian(context, image.shape, sigmas);
  if (gaussian.apply(values, out.data())) blurKnownValues(context, gaussian, values, out);
}

}  // namespace islets
