#include "core/paint/grey.h"

#include <array>

#include "core/paint/samples.h"

namespace islets {
namespace {

// The same sums and quotients as the criteria compare.
void weigh(const double* pixel, uint32_t channels, GreyMethod method, std::span<double> greys) {
  for (double& grey : greys) {
    if (channels < 3) {
      grey = pixel[0];
    } else if (method == GreyMethod::kMean) {
      grey = (pixel[0] + pixel[1] + pixel[2]) / 3;
    } else {
      grey = (299 * pixel[0] + 587 * pixel[1] + 114 * pixel[2]) / 1000;
    }
    pixel += channels;
  }
}

void weighPremultiplied(const double* pixel, uint32_t channels, uint32_t widening, std::span<double> greys) {
  constexpr uint32_t kOpaque = 65535;
  for (double& grey : greys) {
    const auto wide = [&](uint32_t channel) { return static_cast<uint32_t>(pixel[channel]) * widening; };
    const uint32_t alpha = channels % 2 == 0 ? wide(channels - 1) : kOpaque;
    const auto seen = [&](uint32_t channel) { return wide(channels < 3 ? 0 : channel) * alpha / kOpaque; };
    const uint32_t level = (21 * seen(0) + 72 * seen(1) + 7 * seen(2)) / 100;
    grey = level;
    pixel += channels;
  }
}

template <class T>
T nearest(double value) {
  if constexpr (std::is_integral_v<T>) {
    const double raised = value + 0.5;
    const auto truncated = static_cast<int64_t>(raised);
    return static_cast<T>(truncated - (static_cast<double>(truncated) > raised ? 1 : 0));
  } else {
    return static_cast<T>(value);
  }
}

}  // namespace

void toGrey(const Context& context, ImageView image, GreyMethod method, SampleType outType,
            std::span<std::byte> out) {
  const bool isPremultiplied = method == GreyMethod::kPremultiplied16;
  const bool isByte = image.type == SampleType::kUint8;
  require(image.channels >= 1 && image.channels <= 4, "1 to 4 channels");
  require(!isPremultiplied || isByte || image.type == SampleType::kUint16, "8 or 16-bit unsigned samples");
  require(outType == SampleType::kFloat64 || outType == (isPremultiplied ? SampleType::kUint16 : image.type),
          "an output type that holds every grey");
  require(out.size() == image.shape.pixels() * sampleSize(outType), "an output sample for each pixel");

  std::array<double, kPixelBatch * 4> samples{};
  std::array<double, kPixelBatch> batch{};
  for (size_t first = 0; first < image.shape.pixels(); first += kPixelBatch) {
    context.throwIfCancelled();
    const std::span<double> greys(batch.data(), std::min(kPixelBatch, image.shape.pixels() - first));
    loadSamples(image, first * image.channels, {samples.data(), greys.size() * image.channels});
    if (isPremultiplied) {
      weighPremultiplied(samples.data(), image.channels, isByte ? 257 : 1, greys);
    } else {
      weigh(samples.data(), image.channels, method, greys);
    }
    visitSampleType(outType, [&]<class T>(T) {
      std::transform(greys.begin(), greys.end(), reinterpret_cast<T*>(out.data()) + first, nearest<T>);
    });
  }
}

}  // namespace islets
