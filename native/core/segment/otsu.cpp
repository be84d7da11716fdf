#include "core/segment/otsu.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "core/segment/sample_values.h"
#include "core/support/sort.h"

namespace islets {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// a * b - c * d to within two roundings, however much cancels (Kahan).
double differenceOfProducts(double a, double b, double c, double d) {
  const double rounded = c * d;
  return std::fma(a, b, -rounded) + std::fma(-c, d, rounded);
}

// A power of two that brings the gap between two different values close to 1.
double scaleFor(double least, double most) {
  const int exponent = std::isfinite(most - least) ? std::ilogb(most - least) : 1024;
  return std::ldexp(1.0, -std::clamp(exponent, -1000, 1000));
}

struct Channel {
  const Context& context;
  const ImageView& image;
  uint32_t index;

  void forEachBatch(FunctionRef<void(size_t first, std::span<const double>)> visit) const {
    forEachBatchOfValues(context, image, index, 0, image.shape.pixels(), visit);
  }
};

struct Extremes {
  double least;
  double most;
};

Extremes extremesOf(const Channel& channel) {
  return channel.image.visit([&]<class T>(std::span<const T> samples) {
    T least = samples[channel.index];
    T most = least;
    for (size_t i = channel.index; i < samples.size(); i += channel.image.channels) {
      least = std::min(least, samples[i]);
      most = std::max(most, samples[i]);
    }
    return Extremes{static_cast<double>(least), static_cast<double>(most)};
  });
}

// The criterion does not change with the values' origin or scale, so a bin's number serves as its value.
std::vector<WeightedValue> occupiedBins(std::span<const uint32_t> counts) {
  std::vector<WeightedValue> bins;
  for (size_t bin = 0; bin < counts.size(); ++bin) {
    if (counts[bin] > 0) bins.push_back({static_cast<double>(bin), static_cast<double>(counts[bin])});
  }
  return bins;
}

double lastLowValue(std::span<const WeightedValue> sorted) { return sorted[otsuSplit(sorted) - 1].value; }

double thresholdOfFloats(const Channel& channel, Extremes range) {
  constexpr uint32_t kSteps = 10000;
  const double scale = scaleFor(range.least, range.most);
  const double origin = range.least * scale;
  const double step = (range.most * scale - origin) / kSteps;
  std::vector<uint32_t> counts(kSteps + 1);
  std::vector<double> largest(kSteps + 1, -kInfinity);
  channel.forEachBatch([&](size_t, std::span<const double> values) {
    for (const double value : values) {
      const uint32_t bin = std::min(static_cast<uint32_t>((value * scale - origin) / step), kSteps);
      ++counts[bin];
      largest[bin] = std::max(largest[bin], value);
    }
  });
  return largest[static_cast<size_t>(lastLowValue(occupiedBins(counts)))];
}

double thresholdOfCloseIntegers(const Channel& channel, Extremes range) {
  std::vector<uint32_t> counts(static_cast<size_t>(range.most - range.least) + 1);
  channel.forEachBatch([&](size_t, std::span<const double> values) {
    for (const double value : values) ++counts[static_cast<uint32_t>(value - range.least)];
  });
  return range.least + lastLowValue(occupiedBins(counts));
}

double thresholdOfScatteredIntegers(const Channel& channel, Extremes range) {
  const auto offsets = channel.context.scratch<uint32_t>(channel.image.shape.pixels());
  channel.forEachBatch([&](size_t pixel, std::span<const double> values) {
    for (const double value : values) offsets[pixel++] = static_cast<uint32_t>(value - range.least);
  });
  sortUnlessCancelled(channel.context, offsets.span());
  const auto distinct = channel.context.scratch<WeightedValue>(offsets.size());
  size_t count = 0;
  for (const double offset : offsets) {
    if (count == 0 || distinct[count - 1].value != offset) distinct[count++] = {offset, 0};
    ++distinct[count - 1].weight;
  }
  return range.least + lastLowValue(distinct.span().first(count));
}

double thresholdOf(const Channel& channel, Extremes range) {
  constexpr size_t kSmallHistogram = size_t{1} << 16;
  if (range.least == range.most) return range.least;
  if (!holdsIntegers(channel.image)) return thresholdOfFloats(channel, range);
  const auto mostBins = static_cast<double>(std::max(kSmallHistogram, channel.image.shape.pixels()));
  return range.most - range.least < mostBins ? thresholdOfCloseIntegers(channel, range)
                                             : thresholdOfScatteredIntegers(channel, range);
}

}  // namespace

size_t otsuSplit(std::span<const WeightedValue> sorted) {
  if (sorted.empty() || sorted.front().value == sorted.back().value) return sorted.size();
  const double scale = scaleFor(sorted.front().value, sorted.back().value);
  const auto momentOf = [scale, origin = sorted.front().value * scale](const WeightedValue& entry) {
    return (entry.value * scale - origin) * entry.weight;
  };
  double weight = 0;
  double moment = 0;
  for (const WeightedValue& entry : sorted) {
    weight += entry.weight;
    moment += momentOf(entry);
  }

  // Scores that differ only by their own rounding are a tie.
  constexpr double kClearWin = 1 + 8 * std::numeric_limits<double>::epsilon();
  size_t bestSplit = sorted.size();
  double bestScore = -1;
  double lowWeight = 0;
  double lowMoment = 0;
  for (size_t split = 1; split < sorted.size(); ++split) {
    lowWeight += sorted[split - 1].weight;
    lowMoment += momentOf(sorted[split - 1]);
    if (sorted[split - 1].value == sorted[split].value) continue;
    const double gap = differenceOfProducts(moment, lowWeight, lowMoment, weight);
    const double score = gap * gap / (lowWeight * (weight - lowWeight));
    if (score > bestScore * kClearWin) {
      bestScore = score;
      bestSplit = split;
    }
  }
  return bestSplit;
}

double otsuThreshold(const Context& context, const ImageView& image, uint32_t channel) {
  require(channel < image.channels, "one of the image's channels");
  if (image.shape.pixels() == 0) return 0;
  refuseNonFinite(image);
  const Channel values{context, image, channel};
  return thresholdOf(values, extremesOf(values));
}

void otsuMask(const Context& context, const ImageView& image, std::span<uint8_t> out) {
  require(out.size() == image.sampleCount(), "room for each sample");
  if (out.empty()) return;
  refuseNonFinite(image);
  for (uint32_t index = 0; index < image.channels; ++index) {
    const Channel channel{context, image, index};
    const Extremes range = extremesOf(channel);
    const bool isAlpha = image.channels % 2 == 0 && index + 1 == image.channels;
    const double threshold = isAlpha && range.least == range.most ? 0 : thresholdOf(channel, range);
    channel.forEachBatch([&](size_t first, std::span<const double> values) {
      const size_t stride = image.channels;
      uint8_t* flags = &out[first * stride + index];
      for (size_t i = 0; i < values.size(); ++i) flags[i * stride] = values[i] > threshold;
    });
  }
}

}  // namespace islets
