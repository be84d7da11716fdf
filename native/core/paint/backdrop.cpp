#include "core/paint/backdrop.h"

#include <array>
#include <cmath>
#include <limits>

#include "core/paint/samples.h"

namespace islets {
namespace {

// Calls visit(index, samples) for each pixel.
template <class Visitor>
void forEachPixel(const Context& context, ImageView image, Visitor visit) {
  require(image.channels >= 1 && image.channels <= 4, "1 to 4 channels");
  std::array<double, kPixelBatch * 4> samples{};
  for (size_t first = 0; first < image.shape.pixels(); first += kPixelBatch) {
    context.throwIfCancelled();
    const size_t count = std::min(kPixelBatch, image.shape.pixels() - first);
    loadSamples(image, first * image.channels, {samples.data(), count * image.channels});
    for (size_t pixel = 0; pixel < count; ++pixel) visit(first + pixel, &samples[pixel * image.channels]);
  }
}

// NaN gives 0.
double clampToUnit(double value) { return value > 0 ? std::min(value, 1.0) : 0; }

double opaqueAlpha(SampleType type) {
  return visitSampleType(type, []<class T>(T) {
    return std::is_integral_v<T> ? static_cast<double>(std::numeric_limits<T>::max()) : 1.0;
  });
}

}  // namespace

DisplayRange displayRangeOf(const Context& context, ImageView image) {
  const uint32_t colours = image.channels < 3 ? 1 : 3;
  DisplayRange range{std::numeric_limits<double>::max(), std::numeric_limits<double>::lowest()};
  forEachPixel(context, image, [&](size_t, const double* pixel) {
    for (const double value : std::span(pixel, colours)) {
      if (std::isfinite(value)) range = {std::min(range.low, value), std::max(range.high, value)};
    }
  });
  if (image.type == SampleType::kUint8) return {0, range.high > 1 ? 255.0 : 1.0};
  return range.low < range.high ? range : DisplayRange{0, 1};
}

void drawBackdrop(const Context& context, ImageView image, DisplayRange range, std::span<uint8_t> rgb) {
  require(rgb.size() == image.shape.pixels() * 3, "three output samples for each pixel");
  // Halving first keeps the widest ranges finite.
  const double halfSpan = range.high / 2 - range.low / 2;
  const double opaque = opaqueAlpha(image.type);
  const uint32_t channels = image.channels;
  forEachPixel(context, image, [&](size_t index, const double* pixel) {
    const double alpha = channels % 2 == 0 ? clampToUnit(pixel[channels - 1] / opaque) : 1;
    uint8_t shown = 0;
    for (size_t channel = 0; channel < 3; ++channel) {
      if (channel == 0 || channels >= 3) {
        const double level = clampToUnit((pixel[channel] / 2 - range.low / 2) / halfSpan);
        // Truncating 256 equal steps gives bytes back as they were.
        shown = static_cast<uint8_t>(std::min(255.0, 256 * (level * alpha + (1 - alpha) / 2)));
      }
      rgb[index * 3 + channel] = shown;
    }
  });
}

}  // namespace islets
