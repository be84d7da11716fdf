#include "core/masks/edges.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <vector>

#include "core/grid/offsets.h"
#include "core/image/value_range.h"
#include "core/masks/binary_masks.h"
#include "core/masks/slopes.h"

namespace islets {
namespace {

constexpr size_t kPixelsPerRange = size_t{1} << 16;

// A product, where a choice would be a branch that the CPU cannot predict.
float keepIfCrest(float magnitude, float uphill, float downhill) {
  const uint32_t isCrest = uint32_t{magnitude > uphill} & uint32_t{magnitude >= downhill};
  return std::bit_cast<float>(std::bit_cast<uint32_t>(magnitude) * isCrest);
}

// The magnitudes on crests, and 0 elsewhere.
Scratch<float> thin(const Context& context, Shape shape, const float* magnitudes, const StepCode* uphill) {
  std::array<ptrdiff_t, kStepCodes> strides{};
  for (size_t code = 0; code < kStepCodes; ++code) {
    const Offset step = stepOf(static_cast<StepCode>(code));
    strides[code] = static_cast<ptrdiff_t>(pixelDistance(shape, step));
  }
  auto crests = context.scratch<float>(shape.pixels());
  const auto thinAtEdge = [&](size_t x, size_t y, size_t z) {
    const size_t pixel = shape.index(x, y, z);
    const auto neighbour = [&, step = stepOf(uphill[pixel])](int sign) {
      const size_t atX = x + sign * step.x;
      const size_t atY = y + sign * step.y;
      const size_t atZ = z + sign * step.z;
      const bool exists = atX < shape.width && atY < shape.height && atZ < shape.depth;
      return exists ? magnitudes[shape.index(atX, atY, atZ)] : 0;
    };
    crests[pixel] = keepIfCrest(magnitudes[pixel], neighbour(1), neighbour(-1));
  };
  context.parallelRanges(shape.rows(), kPixelsPerRange / shape.width + 1, [&](size_t begin, size_t end) {
    for (size_t row = begin; row < end; ++row) {
      const size_t y = row % shape.height;
      const size_t z = row / shape.height;
      if (y == 0 || y + 1 == shape.height || (shape.depth > 1 && (z == 0 || z + 1 == shape.depth))) {
        for (size_t x = 0; x < shape.width; ++x) thinAtEdge(x, y, z);
        continue;
      }
      thinAtEdge(0, y, z);
      for (size_t pixel = row * shape.width + 1; pixel + 1 < (row + 1) * shape.width; ++pixel) {
        const float* at = magnitudes + pixel;
        const ptrdiff_t stride = strides[uphill[pixel]];
        crests[pixel] = keepIfCrest(*at, at[stride], at[-stride]);
      }
      thinAtEdge(shape.width - 1, y, z);
    }
  });
  return crests;
}

// The quantiles of the values above 0. Their leading bits sort them into bins, and only the bin that holds a
// quantile is searched.
class Quantiles {
 public:
  // `room` is as long as `values`, none of which is negative.
  Quantiles(std::span<const float> values, float* room) {
    size_t count = 0;
    for (const float value : values) {
      room[count] = value;
      count += std::bit_cast<uint32_t>(value) != 0 ? 1 : 0;
    }
    values_ = {room, count};
    for (const float value : values_) ++counts_[binOf(value)];
  }

  // The least value that reaches a quantile, where quantiles are interpolated between ranks.
  float at(double fraction) const {
    if (values_.empty()) return 0;
    auto rank = static_cast<size_t>(std::ceil(fraction * static_cast<double>(values_.size() - 1)));
    size_t bin = 0;
    while (rank >= counts_[bin]) rank -= counts_[bin++];
    std::vector<float> peers(size_t{counts_[bin]} + 1);
    size_t count = 0;
    for (const float value : values_) {
      peers[count] = value;
      count += binOf(value) == bin ? 1 : 0;
    }
    std::nth_element(peers.data(), &peers[rank], &peers[count]);
    return peers[rank];
  }

 private:
  static constexpr int kTrailingBits = 19;
  static size_t binOf(float value) { return std::bit_cast<uint32_t>(value) >> kTrailingBits; }

  std::span<const float> values_;
  std::array<uint32_t, (size_t{1} << (32 - kTrailingBits))> counts_{};
};

void checkArguments(const ImageView& image, double sigma, size_t room) {
  require(image.channels == 1 && room == image.shape.pixels(), "a grey image");
  require(sigma >= 0 && sigma <= kLargestSigma, "a sigma from 0 to 1000");
  refuseBeyondFloat(image);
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
  auto magnitudes = context.scratch<float>(out.size());
  measureSlopes(context, image, settings.sigma, magnitudes.data(), out.data());
  const Scratch<float> crests = thin(context, image.shape, magnitudes.data(), out.data());

  std::array thresholds{settings.lower, settings.higher};
  if (settings.areQuantiles) {
    const Quantiles quantiles(crests.span(), magnitudes.data());
    for (double& threshold : thresholds) threshold = quantiles.at(threshold);
  }
  for (double& threshold : thresholds)
    threshold = std::max<double>(threshold, std::numeric_limits<float>::denorm_min());
  // The pool can now give their memory to the labels.
  magnitudes = {};
  hysteresis(context, ImageView::of(crests.data(), image.shape), thresholds[0], thresholds[1], out);
}

}  // namespace islets
