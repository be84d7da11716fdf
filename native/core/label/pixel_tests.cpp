// Single bytes go straight to the kernel. Everything else becomes a byte a pixel first, in loops that the
// compiler vectorises: hence `&` and `|` where `&&` and `||` would branch.

#include "core/label/pixel_tests.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <type_traits>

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

// A grey level from red, green and blue. Luma is that of ITU-R BT.601.
struct Weights {
  int32_t red, green, blue, total;

  static Weights of(int channel) {
    return channel == Criteria::kMean ? Weights{1, 1, 1, 3} : Weights{299, 587, 114, 1000};
  }

  template <class Sum, class T>
  Sum sum(const T* pixel) const {
    return Sum(red) * pixel[0] + Sum(green) * pixel[1] + Sum(blue) * pixel[2];
  }

  // The whole sums whose quotient by `total`, as a double, lies in [low, high].
  std::optional<Bounds<int32_t>> sumsBetween(double low, double high) const {
    double least = std::round(low * total);
    double most = std::round(high * total);
    if (least / total < low) ++least;
    if (most / total > high) --most;
    return boundsIn<int32_t>(least, most);
  }
};

template <class T>
bool isSet(T sample) {
  if constexpr (std::is_integral_v<T>) return sample != 0;
  return (sample < 0) | (sample > 0);
}

template <class T>
class PixelTests {
 public:
  PixelTests(const Kernel& kernel, const T* pixels, uint32_t channels, size_t count, uint64_t* words)
      : kernel_(kernel), pixels_(pixels), channels_(channels), count_(count), words_(words) {}

  void nonZero() const {
    if (isOneByte()) return packBytes(kNonZeroBytes);
    if (channels_ == 1) return packEach<1>([](const T* pixel) { return isSet(pixel[0]); });
    if (channels_ == 2) return packEach<2>([](const T* pixel) { return isSet(pixel[0]) && isSet(pixel[1]); });
    packColours([](const T* pixel, size_t channels) {
      return (int{isSet(pixel[0])} | isSet(pixel[1]) | isSet(pixel[2])) & (channels == 3 || isSet(pixel[3]));
    });
  }

  void channelBetween(int channel, double low, double high) const {
    const auto bounds = boundsIn<T>(low, high);
    if (!bounds) return packNone();
    if (isOneByte()) {
      return packBytes({static_cast<uint8_t>(bounds->low), static_cast<uint8_t>(bounds->high - bounds->low)});
    }
    const auto test = [range = *bounds, channel](const T* pixel, size_t = 0) {
      return range.contains(pixel[channel]);
    };
    if (channels_ == 1) return packEach<1>(test);
    if (channels_ == 2) return packEach<2>(test);
    packColours(test);
  }

  void greyBetween(Weights weights, double low, double high) const {
    if constexpr (sizeof(T) <= 2) {
      const auto sums = weights.sumsBetween(low, high);
      if (!sums) return packNone();
      packColours([weights, range = *sums](const T* pixel, size_t) {
        return range.contains(weights.sum<int32_t>(pixel));
      });
    } else {
      packColours([weights, range = Bounds<double>{low, high}](const T* pixel, size_t) {
        return range.contains(weights.sum<double>(pixel) / weights.total);
      });
    }
  }

  void nearColor(std::array<double, 3> color, double squaredDistance) const {
    packColours([color, squaredDistance](const T* pixel, size_t) {
      const double red = pixel[0] - color[0];
      const double green = pixel[1] - color[1];
      const double blue = pixel[2] - color[2];
      return red * red + green * green + blue * blue <= squaredDistance;
    });
  }

 private:
  bool isOneByte() const { return sizeof(T) == 1 && channels_ == 1; }
  void packBytes(ByteRange range) const {
    kernel_.packBytes(reinterpret_cast<const uint8_t*>(pixels_), count_, range, words_);
  }
  void packNone() const { std::fill_n(words_, wordsFor(count_), 0); }

  template <size_t kChannels, class Test>
  void packEach(Test test) const {
    runOn(kernel_, [&] {
      uint8_t flags[kPixelsAtOnce];
      for (size_t x = 0; x < count_; ++x) flags[x] = test(pixels_ + x * kChannels);
      kernel_.packBytes(flags, count_, kNonZeroBytes, words_);
    });
  }

  // For three or four channels. Only bytes are common enough to earn a vectorised loop for each.
  template <class Test>
  void packColours(Test test) const {
    if constexpr (std::is_same_v<T, uint8_t>) {
      if (channels_ == 3) return packEach<3>([test](const T* pixel) { return test(pixel, 3); });
      packEach<4>([test](const T* pixel) { return test(pixel, 4); });
    } else {
      uint8_t flags[kPixelsAtOnce];
      for (size_t x = 0; x < count_; ++x) flags[x] = test(pixels_ + x * channels_, channels_);
      kernel_.packBytes(flags, count_, kNonZeroBytes, words_);
    }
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
    tests.greyBetween(Weights::of(test.channel), test.low, test.high);
  });
}

}  // namespace islets
