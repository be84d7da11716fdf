// Pixels of up to four bytes go straight to the kernel. Everything else becomes a byte a pixel first, in
// loops that the compiler vectorises: hence `&` and `|` where `&&` and `||` would branch.

#include "core/image/pixel_tests.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <optional>
#include <type_traits>

#include "core/image/luma.h"

namespace islets {
namespace {

using Node = Criteria::Node;

template <class T>
struct Bounds {
  T low;
  T high;

  bool contains(T value) const { return (value >= low) & (value <= high); }
};

// The values of T that lie in [low, high], if any do.
template <class T>
std::optional<Bounds<T>> boundsIn(double low, double high) {
  using Limits = std::numeric_limits<T>;
  if constexpr (std::is_integral_v<T>) {
    low = std::max<double>(std::ceil(low), Limits::min());
    high = std::min<double>(std::floor(high), Limits::max());
    if (!(low <= high)) return std::nullopt;
    return Bounds<T>{static_cast<T>(low), static_cast<T>(high)};
  } else {
    Bounds<T> bounds{static_cast<T>(low), static_cast<T>(high)};
    if (bounds.low < low) bounds.low = std::nextafter(bounds.low, Limits::infinity());
    if (bounds.high > high) bounds.high = std::nextafter(bounds.high, -Limits::infinity());
    return bounds;
  }
}

// The whole sums whose quotient by `total`, as a double, lies in [low, high].
std::optional<Bounds<int32_t>> sumsBetween(int32_t total, double low, double high) {
  double least = std::round(low * total);
  double most = std::round(high * total);
  if (least / total < low) ++least;
  if (most / total > high) --most;
  return boundsIn<int32_t>(least, most);
}

template <class T>
bool isSet(T sample) {
  if constexpr (std::is_integral_v<T>) return sample != 0;
  return (sample < 0) | (sample > 0);
}

// A number that rises with a float's value, as IntegerRange::flipped makes it.
constexpr uint32_t kMagnitude = 0x7fffffff;
uint32_t orderedBits(float value) {
  return std::bit_cast<uint32_t>(value) ^ (std::signbit(value) ? kMagnitude : 0);
}

IntegerRange floatsIn(Bounds<float> bounds) {
  // The two zeros are equal, and have neighbouring numbers.
  const uint32_t low = orderedBits(bounds.low == 0 ? -0.0F : bounds.low);
  const uint32_t high = orderedBits(bounds.high == 0 ? 0.0F : bounds.high);
  return {.low = low, .span = high - low, .flipped = kMagnitude};
}

// |p - c|² is |p|² - 2p·c + |c|², whose weights are whole if twice the colour is. Doubles hold all of that
// exactly, so this passes the pixels that they would.
std::optional<ColourRange> bytesNear(std::array<double, 3> color, double squaredDistance) {
  constexpr double kBeyondAnyDistance = 1 << 20;
  ColourRange range{.low = 0, .span = 0, .weights = {}, .addsSquares = true};
  double ownSquare = 0;
  for (size_t channel = 0; channel < 3; ++channel) {
    const double twice = 2 * color[channel];
    if (!(twice >= 0 && twice <= 2 * UINT8_MAX) || twice != std::floor(twice)) return std::nullopt;
    range.weights[channel] = static_cast<int16_t>(-twice);
    ownSquare += color[channel] * color[channel];
  }
  if (std::isnan(squaredDistance)) return std::nullopt;
  const double inQuarters = std::floor(4 * std::min(squaredDistance, kBeyondAnyDistance)) / 4;
  const auto least = static_cast<int32_t>(-kBeyondAnyDistance);
  range.low = least;
  range.span = static_cast<int32_t>(std::floor(inQuarters - ownSquare)) - least;
  return range;
}

template <class T>
class PixelTests {
 public:
  PixelTests(const Kernel& kernel, const T* pixels, uint32_t channels, size_t count, uint64_t* words)
      : kernel_(kernel), pixels_(pixels), channels_(channels), count_(count), words_(words) {}

  void nonZero() const {
    if (isOneInteger()) {
      if (channels_ == 1) return packInteger(nonZeroIn(0, 1), words_);
      uint64_t opaque[wordsFor(kPixelsAtOnce)];
      packInteger(nonZeroIn(0, channels_ - 1), words_);
      packInteger(nonZeroIn(channels_ - 1, channels_), opaque);
      for (size_t word = 0; word < wordsFor(count_); ++word) words_[word] &= opaque[word];
    } else if (isColourBytes()) {
      packColourBytes({.low = 1, .span = 3 * UINT8_MAX, .weights = {1, 1, 1}});
    } else if (channels_ == 1) {
      packGreys([](T sample) { return isSet(sample); });
    } else {
      packEach([channels = channels_](const T* pixel) {
        if (channels == 2) return isSet(pixel[0]) && isSet(pixel[1]);
        return (int{isSet(pixel[0])} | isSet(pixel[1]) | isSet(pixel[2])) != 0 &&
               (channels == 3 || isSet(pixel[3]));
      });
    }
  }

  void channelBetween(int channel, double low, double high) const {
    const auto bounds = boundsIn<T>(low, high);
    if (!bounds || !(bounds->low <= bounds->high)) return packNone();
    if (isOneInteger()) return packInteger(rangeIn(channel, *bounds), words_);
    if (isColourBytes()) {
      const auto only = [channel](int other) { return channel == other ? 1 : 0; };
      return greyBetween({only(0), only(1), only(2), 1}, low, high);
    }
    if (channels_ == 1) return packGreys([range = *bounds](T sample) { return range.contains(sample); });
    packEach([range = *bounds, channel](const T* pixel) { return range.contains(pixel[channel]); });
  }

  void greyBetween(GreyWeights weights, double low, double high) const {
    if constexpr (sizeof(T) <= 2) {
      const auto sums = sumsBetween(weights.total, low, high);
      if (!sums) return packNone();
      if (isColourBytes()) {
        const auto least = static_cast<uint32_t>(sums->low);
        return packColourBytes({least,
                                static_cast<uint32_t>(sums->high) - least,
                                {int16_t(weights.red), int16_t(weights.green), int16_t(weights.blue)}});
      }
      packEach(
          [weights, range = *sums](const T* pixel) { return range.contains(weights.sum<int32_t>(pixel)); });
    } else {
      packEach([weights, range = Bounds<double>{low, high}](const T* pixel) {
        return range.contains(weights.greyOf(pixel));
      });
    }
  }

  void nearColor(std::array<double, 3> color, double squaredDistance) const {
    if (isColourBytes()) {
      if (const auto range = bytesNear(color, squaredDistance)) return packColourBytes(*range);
    }
    packEach([color, squaredDistance](const T* pixel) {
      const double red = pixel[0] - color[0];
      const double green = pixel[1] - color[1];
      const double blue = pixel[2] - color[2];
      return red * red + green * green + blue * blue <= squaredDistance;
    });
  }

 private:
  static constexpr uint32_t kSampleBits = 8 * sizeof(T);

  size_t pixelSize() const { return sizeof(T) * channels_; }
  const uint8_t* bytes() const { return reinterpret_cast<const uint8_t*>(pixels_); }
  bool isColourBytes() const { return std::is_same_v<T, uint8_t> && channels_ >= 3; }
  // A whole pixel can be read as one, with its first channel in the lowest bits.
  bool isOneInteger() const {
    return pixelSize() <= sizeof(uint32_t) && pixelSize() != 3 &&
           (channels_ == 1 || std::endian::native == std::endian::little);
  }

  static uint32_t bitsOfChannels(uint32_t begin, uint32_t end) {
    return static_cast<uint32_t>((uint64_t{1} << end * kSampleBits) - (uint64_t{1} << begin * kSampleBits));
  }

  static IntegerRange nonZeroIn(uint32_t beginChannel, uint32_t endChannel) {
    if constexpr (std::is_integral_v<T>) {
      const uint32_t kept = bitsOfChannels(beginChannel, endChannel);
      return {.low = 1, .span = kept - 1, .kept = kept};
    } else {
      return {.low = 1, .span = orderedBits(std::numeric_limits<float>::infinity()) - 1, .kept = kMagnitude};
    }
  }

  static IntegerRange rangeIn(uint32_t channel, Bounds<T> bounds) {
    if constexpr (std::is_integral_v<T>) {
      // Negative samples come after the positive ones, so a range of both goes round, through the bits above
      // the channel.
      const auto inPlace = [channel](T bound) {
        return uint32_t{static_cast<std::make_unsigned_t<T>>(bound)} << channel * kSampleBits;
      };
      return {inPlace(bounds.low), inPlace(bounds.high) - inPlace(bounds.low),
              bitsOfChannels(channel, channel + 1)};
    } else {
      return floatsIn({static_cast<float>(bounds.low), static_cast<float>(bounds.high)});
    }
  }

  void packInteger(const IntegerRange& range, uint64_t* words) const {
    if (pixelSize() > 1) return kernel_.packIntegers(bytes(), pixelSize(), count_, range, words);
    kernel_.packBytes(bytes(), count_, {static_cast<uint8_t>(range.low), static_cast<uint8_t>(range.span)},
                      words);
  }
  void packColourBytes(const ColourRange& range) const {
    kernel_.packColours(bytes(), channels_, count_, range, words_);
  }
  void packNone() const { std::fill_n(words_, wordsFor(count_), 0); }

  // Only doubles are left with one channel.
  template <class Test>
  void packGreys(Test test) const {
    if constexpr (std::is_same_v<T, double>) {
      uint8_t flags[kPixelsAtOnce];
      runOn(kernel_,
            [&] { flagEach(pixels_, 1, count_, flags, [test](const T* pixel) { return test(*pixel); }); });
      kernel_.packBytes(flags, count_, kNonZeroBytes, words_);
    }
  }

  template <class Test>
  void packEach(Test test) const {
    uint8_t flags[kPixelsAtOnce];
    flagEach(pixels_, channels_, count_, flags, test);
    kernel_.packBytes(flags, count_, kNonZeroBytes, words_);
  }

  // All by value: for all that the compiler knows, writing a byte could change a member.
  template <class Test>
  ISLETS_INLINE static void flagEach(const T* pixels, size_t channels, size_t count, uint8_t* flags,
                                     Test test) {
    for (size_t x = 0; x < count; ++x) flags[x] = test(pixels + x * channels);
  }

  const Kernel& kernel_;
  const T* pixels_;
  uint32_t channels_;
  size_t count_;
  uint64_t* words_;
};

}  // namespace

void packPixelTest(const Node& test, const Kernel& kernel, const ImageView& image, size_t first, size_t count,
                   uint64_t* words) {
  image.visit([&](auto samples) {
    const PixelTests tests(kernel, samples.data() + first * image.channels, image.channels, count, words);
    if (test.operation == Criteria::Operation::kNonZero) return tests.nonZero();
    if (test.operation == Criteria::Operation::kNearColor) return tests.nearColor(test.color, test.high);
    if (test.channel >= 0) return tests.channelBetween(test.channel, test.low, test.high);
    tests.greyBetween(test.channel == Criteria::kMean ? kMeanWeights : kLumaWeights, test.low, test.high);
  });
}

}  // namespace islets
