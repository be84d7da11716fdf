#include "core/masks/otsu.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <limits>
#include <mutex>
#include <string>
#include <vector>

#include "core/image/samples.h"
#include "core/image/value_range.h"
#include "core/support/sort.h"

namespace islets {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr size_t kPixelsPerRange = size_t{1} << 19;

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

// The pixels that count.
struct Sample {
  const Context& context;
  const Plane& plane;
  const Foreground* mask;

  size_t pixels() const { return plane.shape().pixels(); }
  bool isWhole() const { return holdsIntegers(plane.image) && plane.source >= 0; }

  // The others read as NaN.
  void forEachBatch(size_t begin, size_t end, BatchVisitor visit) const {
    std::array<double, kPixelBatch> batch;
    for (size_t first = begin; first < end; first += kPixelBatch) {
      context.throwIfCancelled();
      const std::span values(batch.data(), std::min(kPixelBatch, end - first));
      plane.readValues(context.kernel, first, values);
      if (mask != nullptr) hideUnmasked(first, values);
      visit(first, values);
    }
  }

  // Each thread tallies a share of the pixels by itself. The shares are then merged, in any order.
  template <class Tally, class Merge>
  void inShares(Tally tally, Merge merge) const {
    const size_t threads = context.threadsFor(pixels(), kPixelsPerRange);
    std::mutex merging;
    context.parallelRanges(pixels(), std::max(pixels() / threads + 1, kPixelBatch),
                           [&](size_t begin, size_t end) {
                             const auto share = tally(begin, end);
                             const std::lock_guard lock(merging);
                             merge(share);
                           });
  }

 private:
  void hideUnmasked(size_t first, std::span<double> values) const {
    std::array<uint64_t, wordsFor(kPixelBatch)> words;
    mask->pack(context.kernel, first, values.size(), words.data());
    for (size_t word = 0; word < wordsFor(values.size()); ++word) {
      for (uint64_t hidden = ~words[word]; hidden != 0; hidden = withoutLowestBit(hidden)) {
        const size_t pixel = word * kWordBits + lowestBit(hidden);
        if (pixel < values.size()) values[pixel] = std::numeric_limits<double>::quiet_NaN();
      }
    }
  }
};

[[noreturn]] void refuseInfinity(size_t pixel) {
  throw InputError("ERR_ISLETS_INVALID_VALUE", "Expected image to have finite values, but pixel " +
                                                   std::to_string(pixel) + " is infinite");
}

// If no pixel counts, `least` is above `most`.
ValueRange rangeOf(const Sample& sample) {
  ValueRange range{kInfinity, -kInfinity};
  if (sample.mask == nullptr && !sample.plane.nodata && sample.plane.source >= 0) {
    range = channelRange(sample.context, sample.plane.image, static_cast<uint32_t>(sample.plane.source));
  } else {
    sample.forEachBatch(0, sample.pixels(), [&](size_t, std::span<const double> values) {
      auto [least, most] = range;
      for (const double value : values) {
        least = std::min(least, value);
        most = std::max(most, value);
      }
      range = {least, most};
    });
  }
  if (range.least == -kInfinity || range.most == kInfinity) {
    sample.forEachBatch(0, sample.pixels(), [](size_t first, std::span<const double> values) {
      for (size_t i = 0; i < values.size(); ++i) {
        if (std::isinf(values[i])) refuseInfinity(first + i);
      }
    });
  }
  return range;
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

double thresholdOfFloats(const Sample& sample, ValueRange range) {
  constexpr int32_t kSteps = 10000;
  constexpr int32_t kUncounted = kSteps + 1;
  struct Bins {
    std::vector<uint32_t> counts = std::vector<uint32_t>(kUncounted + 1);
    std::vector<double> largest = std::vector<double>(kUncounted + 1, -kInfinity);
  };
  const double scale = scaleFor(range.least, range.most);
  const double origin = range.least * scale;
  const double step = (range.most * scale - origin) / kSteps;
  const auto tally = [&](size_t begin, size_t end) {
    Bins share;
    sample.forEachBatch(begin, end, [&](size_t, std::span<const double> values) {
      std::array<int32_t, kPixelBatch> bins;
      runOn(sample.context.kernel, [=, &bins] {
        for (size_t i = 0; i < values.size(); ++i) {
          const double steps = (values[i] * scale - origin) / step;
          bins[i] = static_cast<int32_t>(steps < kUncounted ? steps : kUncounted);
        }
      });
      for (size_t i = 0; i < values.size(); ++i) {
        ++share.counts[bins[i]];
        share.largest[bins[i]] = std::max(share.largest[bins[i]], values[i]);
      }
    });
    return share;
  };
  Bins all;
  sample.inShares(tally, [&](const Bins& share) {
    for (size_t bin = 0; bin < kUncounted; ++bin) {
      all.counts[bin] += share.counts[bin];
      all.largest[bin] = std::max(all.largest[bin], share.largest[bin]);
    }
  });
  // Adding 0 turns -0 into 0, whichever came first.
  return all.largest[static_cast<size_t>(lastLowValue(occupiedBins(all.counts)))] + 0.0;
}

double thresholdOfCloseIntegers(const Sample& sample, ValueRange range) {
  std::vector<uint32_t> counts(static_cast<size_t>(range.most - range.least) + 1);
  sample.forEachBatch(0, sample.pixels(), [&](size_t, std::span<const double> values) {
    for (const double value : values) {
      if (!std::isnan(value)) ++counts[static_cast<uint32_t>(value - range.least)];
    }
  });
  return range.least + lastLowValue(occupiedBins(counts));
}

double thresholdOfScatteredIntegers(const Sample& sample, ValueRange range) {
  const auto room = sample.context.scratch<uint32_t>(sample.pixels());
  size_t counted = 0;
  sample.forEachBatch(0, sample.pixels(), [&](size_t, std::span<const double> values) {
    for (const double value : values) {
      if (!std::isnan(value)) room[counted++] = static_cast<uint32_t>(value - range.least);
    }
  });
  const std::span offsets = room.span().first(counted);
  sortUnlessCancelled(sample.context, offsets);
  const auto distinct = sample.context.scratch<WeightedValue>(offsets.size());
  size_t count = 0;
  for (const double offset : offsets) {
    if (count == 0 || distinct[count - 1].value != offset) distinct[count++] = {offset, 0};
    ++distinct[count - 1].weight;
  }
  return range.least + lastLowValue(distinct.span().first(count));
}

// Neighbouring pixels are often equal, and would wait for each other's count. So they take turns in several
// tables.
template <class T>
struct Histogram {
  static constexpr size_t kBins = size_t{1} << (8 * sizeof(T));
  static constexpr size_t kTables = sizeof(T) == 1 ? 8 : 2;
  static constexpr size_t kTurn = 8;
  // The padding keeps equal bins of two tables from having the same low bits in their addresses.
  static constexpr size_t kTableSize = kBins + 16;
  static constexpr int kLeast = std::is_signed_v<T> ? -static_cast<int>(kBins / 2) : 0;

  Scratch<uint32_t> counts;

  explicit Histogram(const Context& context) : counts(context.scratch<uint32_t>(kTables * kTableSize)) {
    std::fill(counts.begin(), counts.end(), 0);
  }

  // The samples lie `stride` bytes apart, and need no alignment.
  ISLETS_INLINE void add(const std::byte* samples, size_t count, size_t stride) const {
    const auto binAt = [&](size_t index) {
      T sample;
      std::memcpy(&sample, samples + index * stride, sizeof sample);
      return static_cast<size_t>(sample - kLeast);
    };
    uint32_t* const tables = counts.data();
    size_t done = 0;
    for (; done + kTurn <= count; done += kTurn) {
      for (size_t i = 0; i < kTurn; ++i) ++tables[i % kTables * kTableSize + binAt(done + i)];
    }
    for (; done < count; ++done) ++tables[binAt(done)];
  }

  uint32_t operator[](size_t bin) const {
    uint32_t total = 0;
    for (size_t table = 0; table < kTables; ++table) total += counts[table * kTableSize + bin];
    return total;
  }
};

// Tallies `count` samples that lie `stride` bytes apart.
template <class T>
Histogram<T> histogramOf(const Context& context, const void* samples, size_t count, size_t stride) {
  Histogram<T> histogram(context);
  for (size_t first = 0; first < count; first += kPixelsPerRange) {
    context.throwIfCancelled();
    const std::byte* from = static_cast<const std::byte*>(samples) + first * stride;
    const size_t length = std::min(kPixelsPerRange, count - first);
    stride == sizeof(T) ? histogram.add(from, length, sizeof(T)) : histogram.add(from, length, stride);
  }
  return histogram;
}

// Counting two bytes as one sample halves the writes, and neighbours in a picture form few different pairs.
Histogram<uint8_t> histogramByPairs(const Context& context, const uint8_t* bytes, size_t count) {
  const auto pairs = histogramOf<uint16_t>(context, bytes, count / 2, 2);
  Histogram<uint8_t> singles = histogramOf<uint8_t>(context, bytes + count / 2 * 2, count % 2, 1);
  std::array<uint32_t, 256> lows{};
  for (size_t high = 0; high < lows.size(); ++high) {
    uint32_t total = 0;
    for (size_t low = 0; low < lows.size(); ++low) {
      const uint32_t both = pairs[high * lows.size() + low];
      lows[low] += both;
      total += both;
    }
    singles.counts[high] += total;
  }
  for (size_t low = 0; low < lows.size(); ++low) singles.counts[low] += lows[low];
  return singles;
}

// Of one channel of 8 or 16 bits, in one pass.
template <class T>
double thresholdOfNarrowIntegers(const Sample& sample, const T* samples) {
  using Counts = Histogram<T>;
  const size_t channels = sample.plane.image.channels;
  const auto tally = [&](size_t begin, size_t end) {
    if constexpr (std::is_same_v<T, uint8_t>) {
      // Fewer pixels would not pay for the larger table.
      if (channels == 1 && end - begin >= kPixelsPerRange)
        return histogramByPairs(sample.context, samples + begin, end - begin);
    }
    return histogramOf<T>(sample.context, samples + begin * channels, end - begin, channels * sizeof(T));
  };
  const auto counts = sample.context.scratch<uint32_t>(Counts::kBins);
  std::fill(counts.begin(), counts.end(), 0);
  sample.inShares(tally, [&](const Counts& share) {
    for (size_t bin = 0; bin < Counts::kBins; ++bin) counts[bin] += share[bin];
  });
  return Counts::kLeast + lastLowValue(occupiedBins(counts.span()));
}

double thresholdOf(const Sample& sample) {
  constexpr size_t kSmallHistogram = size_t{1} << 16;
  const ImageView& image = sample.plane.image;
  const size_t size = sampleSize(image.type);
  const bool allCount = sample.mask == nullptr && !sample.plane.nodata;
  if (allCount && sample.isWhole() && size <= 2 && sample.pixels() >= size_t{1} << (8 * size)) {
    return image.visit([&]<class T>(std::span<const T> samples) -> double {
      if constexpr (sizeof(T) <= 2) return thresholdOfNarrowIntegers(sample, &samples[sample.plane.source]);
      return 0;
    });
  }
  const ValueRange range = rangeOf(sample);
  if (range.least >= range.most) return range.least > range.most ? 0 : range.least;
  if (!sample.isWhole()) return thresholdOfFloats(sample, range);
  const auto mostBins = static_cast<double>(std::max(kSmallHistogram, sample.pixels()));
  return range.most - range.least < mostBins ? thresholdOfCloseIntegers(sample, range)
                                             : thresholdOfScatteredIntegers(sample, range);
}

// Writes every `stride`th flag. The threshold is one of the values, or 0.
void markAbove(const Sample& sample, double threshold, uint8_t* flags, size_t stride) {
  const ImageView& image = sample.plane.image;
  const bool isPlain = image.channels == 1 && sample.mask == nullptr && !sample.plane.nodata;
  sample.context.parallelRanges(sample.pixels(), kPixelsPerRange, [&](size_t begin, size_t end) {
    if (isPlain) {
      return image.visit([&]<class T>(std::span<const T> samples) {
        runOn(sample.context.kernel, [=, bound = static_cast<T>(threshold), out = flags + begin,
                                      values = samples.subspan(begin, end - begin)] {
          std::transform(values.begin(), values.end(), out, [bound](T value) { return value > bound; });
        });
      });
    }
    sample.forEachBatch(begin, end, [&](size_t first, std::span<const double> values) {
      std::array<uint8_t, kPixelBatch> marks;
      for (size_t i = 0; i < values.size(); ++i) marks[i] = values[i] > threshold;
      for (size_t i = 0, at = first * stride, step = stride; i < values.size(); ++i, at += step)
        flags[at] = marks[i];
    });
  });
}

Sample checkSample(const Context& context, const Plane& plane, const Foreground* mask) {
  plane.check();
  require(mask == nullptr || mask->shape() == plane.shape(), "a mask of the image's shape");
  return {context, plane, mask};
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

double otsuThreshold(const Context& context, const Plane& plane, const Foreground* mask) {
  return thresholdOf(checkSample(context, plane, mask));
}

void otsuMask(const Context& context, const Plane& plane, const Foreground* mask, std::span<uint8_t> out) {
  require(out.size() == plane.shape().pixels(), "room for each pixel");
  const Sample sample = checkSample(context, plane, mask);
  markAbove(sample, thresholdOf(sample), out.data(), 1);
}

void otsuMaskOfEachChannel(const Context& context, Plane plane, const Foreground* mask,
                           std::span<uint8_t> out) {
  require(out.size() == plane.image.sampleCount(), "room for each sample");
  if (out.empty()) return;
  const uint32_t channels = plane.image.channels;
  for (uint32_t channel = 0; channel < channels; ++channel) {
    plane.source = static_cast<int>(channel);
    const Sample sample = checkSample(context, plane, mask);
    const bool isAlpha = channels % 2 == 0 && channel + 1 == channels;
    const auto isUniform = [](ValueRange range) { return range.least >= range.most; };
    markAbove(sample, isAlpha && isUniform(rangeOf(sample)) ? 0 : thresholdOf(sample), &out[channel],
              channels);
  }
}

}  // namespace islets
