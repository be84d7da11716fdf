#include "core/paint/backdrop.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <vector>

#include "core/image/convert.h"
#include "core/image/plane.h"
#include "core/image/samples.h"
#include "core/image/value_range.h"

namespace islets {
namespace {

constexpr size_t kPixelsPerRange = size_t{1} << 18;
constexpr uint32_t kMostChannels = 4;

uint32_t coloursIn(const ImageView& image) { return image.channels < 3 ? 1 : 3; }

// NaN gives 0.
ISLETS_INLINE double clampToUnit(double value) { return value > 0 ? std::min(value, 1.0) : 0; }

// Turns samples into the bytes that show them.
class ToneCurve {
 public:
  // Halving first keeps the widest ranges finite.
  ToneCurve(const ImageView& image, DisplayRange range)
      : image_(image),
        halfLow_(range.low / 2),
        halfSpan_(range.high / 2 - range.low / 2),
        keepsBytes_(image.type == SampleType::kUint8 && range.low == 0 && range.high == 255) {
    visitSampleType(image.type, [&]<class T>(T) {
      if constexpr (sizeof(T) <= sizeof(uint16_t)) {
        constexpr size_t kValues = size_t{1} << (8 * sizeof(T));
        if (keepsBytes_ || image.sampleCount() < kValues) return;
        table_.resize(kValues);
        for (size_t bits = 0; bits < kValues; ++bits) table_[bits] = shown(static_cast<T>(bits));
      }
    });
  }

  // Truncating 256 equal steps gives bytes back as they were.
  ISLETS_INLINE uint8_t shown(double sample, double alpha = 1) const {
    const double level = clampToUnit((sample / 2 - halfLow_) / halfSpan_);
    return static_cast<uint8_t>(std::min(255, static_cast<int32_t>(256 * (level * alpha + (1 - alpha) / 2))));
  }

  // The samples from `first` on, as if opaque: in `room`, unless the image holds those bytes already.
  const uint8_t* apply(const Kernel& kernel, size_t first, std::span<uint8_t> room) const {
    if (keepsBytes_) return &image_.samples<uint8_t>()[first];
    if (table_.empty()) {
      calculate(kernel, first, room);
    } else if (sampleSize(image_.type) == 1) {
      lookUp(static_cast<const uint8_t*>(image_.data) + first, room);
    } else {
      lookUp(static_cast<const uint16_t*>(image_.data) + first, room);
    }
    return room.data();
  }

 private:
  template <class Bits>
  void lookUp(const Bits* samples, std::span<uint8_t> out) const {
    std::transform(samples, samples + out.size(), out.begin(),
                   [table = table_.data()](Bits bits) { return table[bits]; });
  }

  // `shown`, in steps that each vectorise.
  void calculate(const Kernel& kernel, size_t first, std::span<uint8_t> out) const {
    std::array<double, kPixelBatch * kMostChannels> levels;
    convertSamples(kernel, image_, first, std::span(levels.data(), out.size()));
    runOn(kernel, [&levels, &out, halfLow = halfLow_, halfSpan = halfSpan_] {
      const std::span<uint8_t> bytes = out;
      for (size_t i = 0; i < bytes.size(); ++i) {
        const double level = 256 * ((levels[i] / 2 - halfLow) / halfSpan);
        levels[i] = level > 0 ? level : 0;
      }
      for (size_t i = 0; i < bytes.size(); ++i) levels[i] = levels[i] < 255 ? levels[i] : 255;
      for (size_t i = 0; i < bytes.size(); ++i)
        bytes[i] = static_cast<uint8_t>(static_cast<int32_t>(levels[i]));
    });
  }

  ImageView image_;
  double halfLow_;
  double halfSpan_;
  bool keepsBytes_;
  std::vector<uint8_t> table_;  // By a sample's bits, where that is quicker.
};

template <size_t kChannels>
void arrangeAsRgb(const Kernel& kernel, const uint8_t* bytes, size_t count, uint8_t* rgb) {
  runOn(kernel, [=] {
    const uint8_t* from = bytes;
    for (uint8_t *to = rgb, *end = rgb + count * 3; to != end; to += 3, from += kChannels) {
      const std::array colour{from[0], from[kChannels < 3 ? 0 : 1], from[kChannels < 3 ? 0 : 2]};
      for (size_t channel = 0; channel < 3; ++channel) to[channel] = colour[channel];
    }
  });
}

constexpr std::array kArrangers{arrangeAsRgb<1>, arrangeAsRgb<2>, arrangeAsRgb<3>, arrangeAsRgb<4>};

// Draws again those of `count` pixels that are transparent or missing.
template <class T>
void drawExceptions(const T* pixel, size_t count, uint32_t channels, const ToneCurve& curve,
                    std::optional<double> nodata, uint8_t* rgb) {
  constexpr T kOpaque = std::is_integral_v<T> ? std::numeric_limits<T>::max() : 1;
  const size_t step = channels < 3 ? 0 : 1;
  for (; count > 0; --count, pixel += channels, rgb += 3) {
    const T alpha = channels % 2 == 0 ? pixel[channels - 1] : kOpaque;
    const bool isMissing =
        nodata && pixel[0] == *nodata && pixel[step] == *nodata && pixel[2 * step] == *nodata;
    if (alpha == kOpaque && !isMissing) continue;
    if (!(alpha > 0)) {
      std::fill_n(rgb, 3, uint8_t{128});
      continue;
    }
    const double cover = clampToUnit(static_cast<double>(alpha) / kOpaque);
    for (size_t channel = 0; channel < 3; ++channel) {
      const double sample = pixel[channel * step];
      rgb[channel] = curve.shown(isMissing ? std::numeric_limits<double>::quiet_NaN() : sample, cover);
    }
  }
}

ValueRange finiteRangeOf(const Context& context, const Plane& plane) {
  if (!plane.nodata)
    return channelRange(context, plane.image, static_cast<uint32_t>(plane.source), Infinities::kSkip);
  ValueRange range{std::numeric_limits<double>::max(), std::numeric_limits<double>::lowest()};
  std::array<double, kPixelBatch> batch;
  for (size_t first = 0; first < plane.shape().pixels(); first += kPixelBatch) {
    context.throwIfCancelled();
    const std::span values(batch.data(), std::min(kPixelBatch, plane.shape().pixels() - first));
    plane.readValues(context.kernel, first, values);
    for (const double value : values) {
      if (std::isfinite(value)) range = {std::min(range.least, value), std::max(range.most, value)};
    }
  }
  return range;
}

// A few pixels of most pictures show that they are no mask.
bool probesAboveOne(const ImageView& bytes) {
  const auto samples = bytes.samples<uint8_t>();
  const size_t stride = (bytes.shape.pixels() / kPixelBatch + 1) * bytes.channels;
  for (size_t first = 0; first < samples.size(); first += stride) {
    if (samples[first] > 1) return true;
  }
  return false;
}

}  // namespace

DisplayRange displayRangeOf(const Context& context, ImageView image, std::optional<double> nodata) {
  const bool holdsBytes = image.type == SampleType::kUint8;
  if (holdsBytes && !nodata && probesAboveOne(image)) return {0, 255};
  DisplayRange range{std::numeric_limits<double>::max(), std::numeric_limits<double>::lowest()};
  for (uint32_t channel = 0; channel < coloursIn(image); ++channel) {
    const auto [least, most] = finiteRangeOf(context, {image, static_cast<int>(channel), nodata});
    range = {std::min(range.low, least), std::max(range.high, most)};
  }
  if (holdsBytes) return {0, range.high > 1 ? 255.0 : 1.0};
  return range.low < range.high ? range : DisplayRange{0, 1};
}

void drawBackdrop(const Context& context, ImageView image, DisplayRange range, std::span<uint8_t> rgb,
                  std::optional<double> nodata) {
  const uint32_t channels = image.channels;
  require(channels >= 1 && channels <= kMostChannels, "1 to 4 channels");
  require(rgb.size() == image.shape.pixels() * 3, "three output samples for each pixel");
  const ToneCurve curve(image, range);
  context.parallelRanges(image.shape.pixels(), kPixelsPerRange, [&](size_t begin, size_t end) {
    std::array<uint8_t, kPixelBatch * kMostChannels> room;
    for (size_t first = begin; first < end; first += kPixelBatch) {
      const size_t count = std::min(kPixelBatch, end - first);
      const uint8_t* bytes = curve.apply(context.kernel, first * channels, {room.data(), count * channels});
      kArrangers[channels - 1](context.kernel, bytes, count, &rgb[first * 3]);
      if (channels % 2 == 1 && !nodata) continue;
      image.visit([&](auto samples) {
        drawExceptions(&samples[first * channels], count, channels, curve, nodata, &rgb[first * 3]);
      });
    }
  });
}

void fillBackdrop(const Context& context, Rgb colour, std::span<uint8_t> rgb) {
  std::array<uint8_t, kPixelBatch * 3> batch;
  for (size_t sample = 0; sample < batch.size(); ++sample) batch[sample] = colour[sample % 3];
  context.parallelRanges(rgb.size(), kPixelsPerRange * 3, [&](size_t begin, size_t end) {
    for (size_t first = begin; first < end; first += batch.size())
      std::copy_n(batch.begin(), std::min(batch.size(), end - first), &rgb[first]);
  });
}

void addOpaqueAlpha(const Context& context, std::span<const uint8_t> rgb, std::span<uint8_t> rgba) {
  require(rgb.size() / 3 == rgba.size() / 4, "four output samples for each pixel");
  context.parallelRanges(rgb.size() / 3, kPixelsPerRange, [&](size_t begin, size_t end) {
    runOn(context.kernel, [&] {
      const uint8_t* from = &rgb[begin * 3];
      for (uint8_t *to = &rgba[begin * 4], *last = rgba.data() + end * 4; to != last; to += 4, from += 3) {
        const std::array<uint8_t, 4> pixel{from[0], from[1], from[2], 255};
        for (size_t channel = 0; channel < pixel.size(); ++channel) to[channel] = pixel[channel];
      }
    });
  });
}

}  // namespace islets
