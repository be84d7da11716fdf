#include "core/regions/object_signal.h"

#include <cmath>
#include <limits>
#include <vector>

#include "core/image/criteria.h"
#include "core/image/luma.h"
#include "core/image/samples.h"
#include "core/image/value_range.h"
#include "core/regions/resample.h"

namespace islets {
namespace {

using Colour = std::array<double, 3>;

constexpr size_t kMostSamples = size_t{1} << 15;
// Uneven light changes brightness and hardly hue, so a difference of brightness counts for less.
constexpr double kBrightnessWeight = 0.5;
constexpr double kMostHiddenByLuma = 0.1;

double median(std::vector<double> values) {
  if (values.empty()) return 0;
  const auto middle = values.begin() + static_cast<ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

bool isPresent(const double* pixel, size_t colours, std::optional<double> nodata) {
  return std::all_of(pixel, pixel + colours, [](double sample) { return std::isfinite(sample); }) &&
         !std::all_of(pixel, pixel + colours, [&](double sample) { return sample == nodata; });
}

// Pixels from all over the picture, as a column for each channel.
std::vector<std::vector<double>> samplePixels(const ImageView& image, std::optional<double> nodata) {
  const size_t pixels = image.shape.pixels();
  const size_t stride = (pixels / kMostSamples) | 1;
  std::vector<std::vector<double>> columns(image.channels);
  for (size_t pixel = 0; pixel < pixels; pixel += stride) {
    std::array<double, Criteria::kMostChannels> samples{};
    readSamples({image.data, image.type, image.sampleCount()}, pixel * image.channels,
                {samples.data(), image.channels});
    if (!isPresent(samples.data(), image.channels < 3 ? 1 : 3, nodata)) continue;
    for (size_t channel = 0; channel < image.channels; ++channel)
      columns[channel].push_back(samples[channel]);
  }
  return columns;
}

// Splits a colour's difference from the ground's into what more or less light would give, and the rest.
class Ground {
 public:
  explicit Ground(const std::vector<std::vector<double>>& columns)
      : colour_{median(columns[0]), median(columns[1]), median(columns[2])} {
    const double length = std::sqrt(dot(colour_, colour_));
    for (size_t channel = 0; channel < 3; ++channel)
      light_[channel] = length > 0 ? colour_[channel] / length : 1 / std::sqrt(3.0);
  }

  Colour difference(const double* pixel) const {
    return {pixel[0] - colour_[0], pixel[1] - colour_[1], pixel[2] - colour_[2]};
  }

  double distance(const Colour& difference) const {
    const double brightness = dot(difference, light_);
    const double discount = 1 - kBrightnessWeight * kBrightnessWeight;
    return std::sqrt(dot(difference, difference) - discount * brightness * brightness);
  }

 private:
  static double dot(const Colour& a, const Colour& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

  Colour colour_;
  Colour light_{};
};

// Each colour votes with the fourth power of its distance, so that noise and shading have little say.
bool lumaShowsAll(const std::vector<std::vector<double>>& columns) {
  const Ground ground(columns);
  double all = 0;
  double bright = 0;
  double dark = 0;
  for (size_t row = 0; row < columns[0].size(); ++row) {
    const Colour difference =
        ground.difference(Colour{columns[0][row], columns[1][row], columns[2][row]}.data());
    const double distance = ground.distance(difference);
    const double luma = kLumaWeights.greyOf(difference.data());
    const double vote = distance * distance * distance * distance;
    const bool isGrey = std::abs(luma) > distance;
    all += vote;
    if (isGrey || 2 * luma > distance) bright += vote;
    if (isGrey || 2 * luma < -distance) dark += vote;
  }
  return std::max(bright, dark) >= (1 - kMostHiddenByLuma) * all;
}

Scratch<double> colourDistances(const Context& context, const Plane& plane) {
  const ImageView& image = plane.image;
  require(image.channels >= 3, "an image in colour");
  const Ground ground(samplePixels(image, plane.nodata));
  Scratch<double> distances = context.scratch<double>(image.shape.pixels());
  forEachPixelBatch(context, image, [&](size_t pixel, std::span<const double> samples) {
    for (size_t first = 0; first < samples.size(); first += image.channels, ++pixel) {
      distances[pixel] = isPresent(&samples[first], 3, plane.nodata)
                             ? ground.distance(ground.difference(&samples[first]))
                             : std::numeric_limits<double>::quiet_NaN();
    }
  });
  return distances;
}

void markMissing(const Context& context, Signal& signal, size_t pixel) {
  if (signal.isMissing.size() == 0) {
    signal.isMissing = context.scratch<uint8_t>(signal.field.size());
    std::fill(signal.isMissing.begin(), signal.isMissing.end(), 0);
  }
  signal.isMissing[pixel] = 1;
  signal.field[pixel] = 0;
}

// An alpha of 0 throughout is only padding.
void markTransparent(const Context& context, Signal& signal, const ImageView& image) {
  image.visit([&, channels = image.channels, pixels = signal.field.size()](auto samples) {
    const auto isClear = [&](size_t pixel) { return samples[(pixel + 1) * channels - 1] == 0; };
    size_t clear = 0;
    for (size_t pixel = 0; pixel < pixels; ++pixel) clear += isClear(pixel) ? 1 : 0;
    for (size_t pixel = 0; clear > 0 && clear < pixels && pixel < pixels; ++pixel) {
      if (isClear(pixel)) markMissing(context, signal, pixel);
    }
  });
}

Signal normalise(const Context& context, const ImageView& grey, Spacing spacing) {
  const ValueRange range = channelRange(context, grey, 0, Infinities::kSkip);
  const double halfRange = range.most / 2 - range.least / 2;
  const double unit = halfRange > 0 ? std::ldexp(1.0, std::max(std::ilogb(halfRange), -1000)) : 1;
  const double scale = 1 / unit;
  const std::vector<double> samples = samplePixels(grey, {})[0];
  const double middle = (samples.empty() ? range.least : median(samples)) * scale;

  Shape shape = grey.shape;
  shape.isVolume = shape.depth > 1;
  Signal signal{Field(context, shape, spacing), unit, {}};
  forEachChannelBatch(context, grey, 0, 0, shape.pixels(), [&](size_t first, std::span<const double> values) {
    float* const out = &signal.field[first];
    for (size_t x = 0; x < values.size(); ++x) out[x] = static_cast<float>(values[x] * scale - middle);
    if (holdsIntegers(grey)) return;
    for (size_t x = 0; x < values.size(); ++x) {
      if (!std::isfinite(out[x])) markMissing(context, signal, first + x);
    }
  });
  return signal;
}

}  // namespace

int chooseSource(const ImageView& image, std::optional<double> nodata) {
  require(image.channels <= Criteria::kMostChannels, "at most 4 channels");
  if (image.channels == 1) return 0;
  const std::vector<std::vector<double>> columns = samplePixels(image, nodata);
  if (image.channels % 2 == 0) {
    const std::vector<double>& alpha = columns.back();
    const auto clear = static_cast<size_t>(std::count(alpha.begin(), alpha.end(), 0));
    if (2 * clear > alpha.size() && clear < alpha.size()) return static_cast<int>(image.channels) - 1;
  }
  if (image.channels == 2) return 0;
  return lumaShowsAll(columns) ? Criteria::kLuma : kColourDistance;
}

Signal readSignal(const Context& context, const Plane& plane, Spacing spacing) {
  Signal signal =
      plane.source == kColourDistance
          ? normalise(context, ImageView::of(colourDistances(context, plane).data(), plane.shape()), spacing)
          : normalise(context, plane.read(context).view, spacing);
  const auto channels = static_cast<int>(plane.image.channels);
  if (channels % 2 == 0 && plane.source != channels - 1) markTransparent(context, signal, plane.image);
  if (signal.isMissing.size() == 0) return signal;

  const Field known(context, signal.field.shape, spacing);
  forEachInParallel(context, known.size(),
                    [&](size_t pixel) { known[pixel] = signal.isMissing[pixel] != 0 ? 0 : 1; });
  fillGaps(context, signal.field, known);
  return signal;
}

}  // namespace islets
