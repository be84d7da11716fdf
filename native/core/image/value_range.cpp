#include "core/image/value_range.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <string>

namespace islets {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// Of every `stride`th sample. A NaN loses each comparison, and so leaves no trace.
template <class T>
ValueRange rangeOf(std::span<const T> samples, size_t stride, Infinities infinities) {
  using Limits = std::numeric_limits<T>;
  T least = Limits::has_infinity ? Limits::infinity() : Limits::max();
  T most = Limits::has_infinity ? static_cast<T>(-least) : Limits::lowest();
  const auto include = [&](T sample) {
    least = std::min(least, sample);
    most = std::max(most, sample);
  };
  if (Limits::has_infinity && stride == 1) {
    // Floats may not be compared in another order, so their loop vectorises only with a range for each lane.
    std::array<T, 128 / sizeof(T)> lows, highs;
    lows.fill(least);
    highs.fill(most);
    size_t done = 0;
    for (; done + lows.size() <= samples.size(); done += lows.size()) {
      for (size_t lane = 0; lane < lows.size(); ++lane) {
        const T sample = samples[done + lane];
        lows[lane] = sample < lows[lane] ? sample : lows[lane];
        highs[lane] = sample > highs[lane] ? sample : highs[lane];
      }
    }
    const T low = *std::min_element(lows.begin(), lows.end());
    const T high = *std::max_element(highs.begin(), highs.end());
    if (std::isfinite(static_cast<double>(low)) && std::isfinite(static_cast<double>(high))) {
      include(low);
      include(high);
      samples = samples.subspan(done);
    }
  }
  if (Limits::has_infinity && infinities == Infinities::kSkip) {
    for (size_t i = 0; i < samples.size(); i += stride) {
      if (std::isfinite(static_cast<double>(samples[i]))) include(samples[i]);
    }
  } else if (stride == 1) {
    for (const T sample : samples) include(sample);
  } else {
    for (size_t i = 0; i < samples.size(); i += stride) include(samples[i]);
  }
  return {static_cast<double>(least), static_cast<double>(most)};
}

void refuseBeyond(const ImageView& image, double largest, const char* name, const char* expected) {
  image.visit([&]<class T>(std::span<const T> samples) {
    if constexpr (std::is_floating_point_v<T>) {
      const auto bound = static_cast<T>(
          std::isinf(largest) ? largest : std::min<double>(largest, std::numeric_limits<T>::max()));
      const auto isAtFault = [bound](T sample) { return !(std::abs(sample) <= bound); };
      // A loop with no exit vectorises, and most images pass.
      uint32_t anyAtFault = 0;
      for (const T sample : samples) anyAtFault |= static_cast<uint32_t>(isAtFault(sample));
      const auto fault =
          anyAtFault != 0 ? std::find_if(samples.begin(), samples.end(), isAtFault) : samples.end();
      if (fault == samples.end()) return;
      const auto pixel = static_cast<size_t>(fault - samples.begin()) / image.channels;
      const char* found = std::isnan(*fault) ? "NaN" : std::isinf(*fault) ? "infinite" : "beyond them";
      throw InputError("ERR_ISLETS_INVALID_VALUE", std::string("Expected ") + name + " to " + expected +
                                                       ", but pixel " + std::to_string(pixel) + " is " +
                                                       found);
    }
  });
}

}  // namespace

ValueRange channelRange(const Context& context, const ImageView& image, uint32_t channel,
                        Infinities infinities) {
  constexpr size_t kPixelsBetweenChecks = size_t{1} << 18;
  require(channel < image.channels, "one of the image's channels");
  const size_t pixels = image.shape.pixels();
  ValueRange range{kInfinity, -kInfinity};
  for (size_t first = 0; first < pixels; first += kPixelsBetweenChecks) {
    context.throwIfCancelled();
    const size_t count = std::min(kPixelsBetweenChecks, pixels - first);
    const ValueRange part = image.visit([&, stride = size_t{image.channels}](auto samples) {
      return rangeOf(samples.subspan(first * stride, count * stride).subspan(channel), stride, infinities);
    });
    range = {std::min(range.least, part.least), std::max(range.most, part.most)};
  }
  return range;
}

ValueRange valueRange(const Context& context, const ImageView& image) {
  require(image.channels == 1, "an image of one channel");
  refuseNaN(image);
  if (image.shape.pixels() == 0) return {};
  const auto [least, most] = channelRange(context, image, 0);
  return {least + 0.0, most + 0.0};
}

void refuseNaN(const ImageView& image) { refuseBeyond(image, kInfinity, "image", "have no NaN"); }

void refuseNonFinite(const ImageView& image) {
  refuseBeyond(image, std::numeric_limits<double>::max(), "image", "have finite values");
}

void refuseHuge(const ImageView& image, const char* name) {
  refuseBeyond(image, 1e70, name, "hold numbers from -1e70 to 1e70");
}

void refuseBeyondFloat(const ImageView& image) {
  refuseBeyond(image, std::numeric_limits<float>::max(), "image",
               "have finite values from -3.4e38 to 3.4e38");
}

}  // namespace islets
