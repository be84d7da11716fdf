#include "core/label/join.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <type_traits>

#include "core/label/criteria.h"

namespace islets {
namespace {

// Writes a byte for each sample of each word's 64 pixels.
template <class T, class Alike>
void compareSamples(const Kernel& kernel, std::span<const T> samples, int64_t channels,
                    std::span<const uint32_t> firstPixels, int64_t distance, uint8_t* allFlags, Alike alike) {
  runOn(kernel, [=] {
    constexpr auto kLength = static_cast<int64_t>(kWordBits);
    const int64_t step = distance * channels;
    const int64_t begin = std::max<int64_t>(0, -step);
    const int64_t end = std::ssize(samples) - std::max<int64_t>(0, step);
    uint8_t* __restrict flags = allFlags;
    for (const uint32_t pixel : firstPixels) {
      for (int64_t first = pixel * channels; first < (pixel + kLength) * channels; first += kLength) {
        const T* __restrict all = samples.data();
        if (first >= begin && first + kLength <= end) [[likely]] {
          for (int64_t i = 0; i < kLength; ++i) flags[i] = alike(all[first + i], all[first + step + i]);
        } else {
          for (int64_t i = first; i < first + kLength; ++i) {
            flags[i - first] = i >= begin && i < end && alike(all[i], all[i + step]);
          }
        }
        flags += kLength;
      }
    }
  });
}

template <class T>
auto within(double tolerance) {
  if constexpr (std::is_integral_v<T>) {
    using Unsigned = std::make_unsigned_t<T>;
    const auto most =
        static_cast<Unsigned>(std::min<double>(tolerance, std::numeric_limits<Unsigned>::max()));
    return [most](T a, T b) {
      return static_cast<Unsigned>(static_cast<Unsigned>(std::max(a, b)) -
                                   static_cast<Unsigned>(std::min(a, b))) <= most;
    };
  } else {
    // Equal infinities have no difference to compare.
    return [tolerance](T a, T b) { return (a == b) | (std::abs(static_cast<double>(a) - b) <= tolerance); };
  }
}

template <size_t kChannels>
void packWhereAllChannelsAgree(const Kernel& kernel, const uint8_t* sampleFlags, size_t pixels,
                               uint64_t* words) {
  runOn(kernel, [&] {
    uint8_t flags[Join::kWordsAtOnce * kWordBits];
    for (size_t x = 0; x < pixels; ++x) {
      flags[x] = 1;
      for (size_t channel = 0; channel < kChannels; ++channel)
        flags[x] &= sampleFlags[x * kChannels + channel];
    }
    kernel.packBytes(flags, pixels, kNonZeroBytes, words);
  });
}

}  // namespace

void Join::compare(const Kernel& kernel, std::span<const uint32_t> firstPixels, int64_t distance,
                   uint64_t* words) const {
  require(values.channels <= Criteria::kMostChannels, "at most four channels");
  alignas(kWordBits) uint8_t flags[kWordsAtOnce * kWordBits * Criteria::kMostChannels];
  values.visit([&]<class T>(std::span<const T> samples) {
    if (kind == Kind::kTolerance) {
      compareSamples(kernel, samples, values.channels, firstPixels, distance, flags, within<T>(tolerance));
    } else {
      compareSamples(kernel, samples, values.channels, firstPixels, distance, flags,
                     [](T a, T b) { return a == b; });
    }
  });
  const size_t pixels = firstPixels.size() * kWordBits;
  switch (values.channels) {
    case 1: return kernel.packBytes(flags, pixels, kNonZeroBytes, words);
    case 2: return packWhereAllChannelsAgree<2>(kernel, flags, pixels, words);
    case 3: return packWhereAllChannelsAgree<3>(kernel, flags, pixels, words);
    default: return packWhereAllChannelsAgree<4>(kernel, flags, pixels, words);
  }
}

}  // namespace islets
