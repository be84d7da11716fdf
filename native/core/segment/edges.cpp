#include "core/segment/edges.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <vector>

#include "core/segment/binary_masks.h"
#include "core/segment/sample_values.h"

namespace islets {
namespace {

constexpr size_t kPixelsPerRange = size_t{1} << 16;

void forRowRanges(const Context& context, Shape shape, FunctionRef<void(size_t begin, size_t end)> body) {
  context.parallelRanges(shape.rows(), kPixelsPerRange / shape.width + 1, body);
}

// The row at some steps along y and z from another, stopping at the image's edge.
size_t rowNear(Shape shape, size_t row, ptrdiff_t alongY, ptrdiff_t alongZ) {
  const auto step = [](size_t from, ptrdiff_t steps, uint32_t side) {
    return static_cast<size_t>(std::clamp<int64_t>(static_cast<int64_t>(from) + steps, 0, side - 1));
  };
  return step(row % shape.height, alongY, shape.height) +
         step(row / shape.height, alongZ, shape.depth) * shape.height;
}

// The weights at 0, 1, 2… pixels from the centre, out to four sigmas.
std::vector<double> gaussian(double sigma) {
  std::vector<double> weights(static_cast<size_t>(std::lround(4 * sigma)) + 1, 1);
  double total = 1;
  for (size_t step = 1; step < weights.size(); ++step) {
    const double sigmas = static_cast<double>(step) / sigma;
    weights[step] = std::exp(-sigmas * sigmas / 2);
    total += 2 * weights[step];
  }
  for (double& weight : weights) weight /= total;
  return weights;
}

// The weighted sum of the lines at each shift.
void convolve(const Context& context, std::span<const double> weights,
              FunctionRef<const double*(ptrdiff_t shift)> lineAt, std::span<double> out) {
  std::transform(lineAt(0), lineAt(0) + out.size(), out.begin(),
                 [weight = weights[0]](double value) { return value * weight; });
  for (ptrdiff_t shift = 1; shift < std::ssize(weights); ++shift) {
    context.throwIfCancelled();
    runOn(context.kernel, [out, weight = weights[shift], before = lineAt(-shift), after = lineAt(shift)] {
      for (size_t x = 0; x < out.size(); ++x) out[x] += (before[x] + after[x]) * weight;
    });
  }
}

// Fills `margin` cells at each end with the nearest value between them.
void repeatEnds(std::span<double> padded, size_t margin) {
  std::fill_n(padded.begin(), margin, padded[margin]);
  std::fill_n(padded.rbegin(), margin, padded[padded.size() - margin - 1]);
}

Scratch<double> blur(const Context& context, const ImageView& image, double sigma) {
  const Shape shape = image.shape;
  const size_t width = shape.width;
  const std::vector<double> weights = gaussian(sigma);
  const size_t radius = weights.size() - 1;
  auto blurred = context.scratch<double>(shape.pixels());
  forRowRanges(context, shape, [&](size_t begin, size_t end) {
    std::vector<double> padded(width + 2 * radius);
    for (size_t row = begin; row < end; ++row) {
      readValues(image, row * width, {&padded[radius], width});
      repeatEnds(padded, radius);
      const auto lineAt = [&](ptrdiff_t shift) { return &padded[radius] + shift; };
      convolve(context, weights, lineAt, {&blurred[row * width], width});
    }
  });
  if (radius == 0) return blurred;

  auto source = context.scratch<double>(shape.pixels());
  for (ptrdiff_t isZ = 0; isZ <= ptrdiff_t{shape.isVolume}; ++isZ) {
    std::swap(source, blurred);
    forRowRanges(context, shape, [&](size_t begin, size_t end) {
      for (size_t row = begin; row < end; ++row) {
        const auto lineAt = [&](ptrdiff_t shift) {
          return &source[rowNear(shape, row, shift * (1 - isZ), shift * isZ) * width];
        };
        convolve(context, weights, lineAt, {&blurred[row * width], width});
      }
    });
  }
  return blurred;
}

using Slope = std::array<double, 3>;

// Sobel's operator along one row: a difference on each axis, smoothed by 1 2 1 on the others.
class SobelRow {
 public:
  SobelRow(Shape shape, const double* values)
      : shape_(shape),
        values_(values),
        smooth_(size_t{shape.width} + 2),
        alongY_(smooth_.size()),
        alongZ_(smooth_.size()) {}

  void moveTo(size_t row) {
    const auto line = [&](ptrdiff_t y, ptrdiff_t z) {
      return values_ + rowNear(shape_, row, y, z) * shape_.width;
    };
    // In an image, the slices before and after are the image itself.
    const double* lines[3][3];
    for (ptrdiff_t z = 0; z < 3; ++z) {
      for (ptrdiff_t y = 0; y < 3; ++y) lines[z][y] = line(y - 1, z - 1);
    }
    for (size_t x = 0; x < shape_.width; ++x) {
      const auto overY = [&](size_t z) { return smoothed(lines[z][0][x], lines[z][1][x], lines[z][2][x]); };
      const auto acrossY = [&](size_t z) { return lines[z][2][x] - lines[z][0][x]; };
      if (shape_.isVolume) {
        smooth_[x + 1] = smoothed(overY(0), overY(1), overY(2));
        alongY_[x + 1] = smoothed(acrossY(0), acrossY(1), acrossY(2));
        alongZ_[x + 1] = overY(2) - overY(0);
      } else {
        smooth_[x + 1] = overY(1);
        alongY_[x + 1] = acrossY(1);
      }
    }
    for (std::vector<double>* padded : {&smooth_, &alongY_, &alongZ_}) repeatEnds(*padded, 1);
  }

  Slope at(size_t x) const {
    return {(smooth_[x + 2] - smooth_[x]) / 2, smoothed(alongY_[x], alongY_[x + 1], alongY_[x + 2]) / 2,
            smoothed(alongZ_[x], alongZ_[x + 1], alongZ_[x + 2]) / 2};
  }

 private:
  static double smoothed(double before, double centre, double after) {
    return (before + after) / 4 + centre / 2;
  }

  Shape shape_;
  const double* values_;
  std::vector<double> smooth_, alongY_, alongZ_;
};

float magnitudeOf(const Slope& slope) {
  return static_cast<float>(std::sqrt(slope[0] * slope[0] + slope[1] * slope[1] + slope[2] * slope[2]));
}

// The neighbour that lies most nearly uphill, as two bits an axis that hold its step plus 1. It steps along
// the steepest one, two or three axes: whichever gives the longest projection.
uint8_t directionOf(const Slope& slope) {
  const Slope size{std::abs(slope[0]), std::abs(slope[1]), std::abs(slope[2])};
  const double most = std::max(std::max(size[0], size[1]), size[2]);
  const double least = std::min(std::min(size[0], size[1]), size[2]);
  const double middle = std::max(std::min(size[0], size[1]), std::min(std::max(size[0], size[1]), size[2]));
  const double alongTwo = (most + middle) / std::numbers::sqrt2;
  const double alongThree = (most + middle + least) * std::numbers::inv_sqrt3;
  const double cutoff = alongThree > std::max(most, alongTwo) ? least : alongTwo > most ? middle : most;
  int code = 0;
  for (size_t axis = 0; axis < 3; ++axis)
    code |= (1 + int{slope[axis] >= cutoff} - int{slope[axis] <= -cutoff}) << (2 * axis);
  return static_cast<uint8_t>(code);
}

// `directions` may be null.
void measureSlopes(const Context& context, const ImageView& image, double sigma, float* magnitudes,
                   uint8_t* directions) {
  refuseBeyondFloat(image);
  const Scratch<double> values = blur(context, image, sigma);
  forRowRanges(context, image.shape, [&](size_t begin, size_t end) {
    const size_t width = image.shape.width;
    SobelRow sobel(image.shape, values.data());
    for (size_t row = begin; row < end; ++row) {
      sobel.moveTo(row);
      for (size_t x = 0; x < width; ++x) magnitudes[row * width + x] = magnitudeOf(sobel.at(x));
      if (directions == nullptr) continue;
      for (size_t x = 0; x < width; ++x) directions[row * width + x] = directionOf(sobel.at(x));
    }
  });
}

// The magnitudes on crests, and 0 elsewhere.
Scratch<float> thin(const Context& context, Shape shape, const float* magnitudes, const uint8_t* directions) {
  auto crests = context.scratch<float>(shape.pixels());
  forRowRanges(context, shape, [&](size_t begin, size_t end) {
    for (size_t row = begin; row < end; ++row) {
      const size_t y = row % shape.height;
      const size_t z = row / shape.height;
      for (size_t x = 0, pixel = row * shape.width; x < shape.width; ++x, ++pixel) {
        const auto neighbour = [&, code = directions[pixel]](int sign) {
          const size_t atX = x + sign * ((code & 3) - 1);
          const size_t atY = y + sign * ((code >> 2 & 3) - 1);
          const size_t atZ = z + sign * ((code >> 4) - 1);
          const bool exists = atX < shape.width && atY < shape.height && atZ < shape.depth;
          return exists ? magnitudes[shape.index(atX, atY, atZ)] : 0;
        };
        const float magnitude = magnitudes[pixel];
        const int isCrest = int{magnitude > neighbour(1)} & int{magnitude >= neighbour(-1)};
        crests[pixel] = isCrest != 0 ? magnitude : 0;
      }
    }
  });
  return crests;
}

// The least value that reaches a quantile, where quantiles are interpolated between ranks.
float quantile(std::span<float> values, double fraction) {
  if (values.empty()) return 0;
  const auto rank = static_cast<ptrdiff_t>(std::ceil(fraction * static_cast<double>(values.size() - 1)));
  std::nth_element(values.begin(), values.begin() + rank, values.end());
  return values[rank];
}

void checkArguments(const ImageView& image, double sigma, size_t room) {
  require(image.channels == 1 && room == image.shape.pixels(), "a grey image");
  require(sigma >= 0 && sigma <= kLargestSigma, "a sigma from 0 to 1000");
}

}  // namespace

void gradient(const Context& context, const ImageView& image, double sigma, std::span<float> out) {
  checkArguments(image, sigma, out.size());
  if (!out.empty()) measureSlopes(context, image, sigma, out.data(), nullptr);
}

void canny(const Context& context, const ImageView& image, const CannySettings& settings,
           std::span<uint8_t> out) {
  checkArguments(image, settings.sigma, out.size());
  require(0 <= settings.lower && settings.lower <= settings.higher &&
              (!settings.areQuantiles || settings.higher <= 1),
          "thresholds in order");
  if (out.empty()) return;
  const auto magnitudes = context.scratch<float>(out.size());
  measureSlopes(context, image, settings.sigma, magnitudes.data(), out.data());
  const Scratch<float> crests = thin(context, image.shape, magnitudes.data(), out.data());

  std::array thresholds{settings.lower, settings.higher};
  if (settings.areQuantiles) {
    float* end = std::remove_copy(crests.begin(), crests.end(), magnitudes.begin(), 0.0F);
    for (double& threshold : thresholds) threshold = quantile({magnitudes.begin(), end}, threshold);
  }
  for (double& threshold : thresholds)
    threshold = std::max<double>(threshold, std::numeric_limits<float>::denorm_min());
  hysteresis(context, ImageView::of(crests.data(), image.shape), thresholds[0], thresholds[1], out);
}

}  // namespace islets
