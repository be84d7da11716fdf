#include "core/label/join.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <type_traits>

#include "core/image/criteria.h"
#include "core/image/samples.h"

namespace islets {
namespace {

// Whether the 64 pixels from each of these on, and their neighbours, are all in the image.
bool wordsLieInside(const ImageView& image, int64_t first, int64_t last, int64_t distance) {
  return first + distance >= 0 && last + std::max<int64_t>(distance, 0) + kWordBits <= image.shape.pixels();
}

// Equal floats need not have equal bytes, nor the other way round.
bool kernelCompares(const Join& join, const WordBlock& bits, const uint32_t* firstPixels, int64_t distance) {
  return join.kind == Join::Kind::kEqual && holdsIntegers(join.values) &&
         join.values.pixelSize() <= sizeof(uint32_t) &&
         wordsLieInside(join.values, firstPixels[bits.firstOccupied()], firstPixels[bits.lastOccupied()],
                        distance);
}

template <class T, class Alike>
ISLETS_INLINE void compare64(const T* __restrict a, const T* __restrict b, uint8_t* __restrict flags,
                             Alike alike) {
  for (size_t i = 0; i < kWordBits; ++i) flags[i] = alike(a[i], b[i]) ? 0xff : 0;
}

// Writes a byte for each sample of each word's 64 pixels.
template <class T, class Alike>
void compareSamples(const Kernel& kernel, const ImageView& image, std::span<const uint32_t> firstPixels,
                    int64_t distance, uint8_t* flags, Alike alike) {
  const std::span<const T> samples = image.samples<T>();
  const int64_t channels = image.channels;
  const int64_t length = channels * int64_t{kWordBits};
  const int64_t step = distance * channels;
  if (!wordsLieInside(image, firstPixels.front(), firstPixels.back(), distance)) {
    const int64_t begin = std::max<int64_t>(0, -step);
    const int64_t end = std::ssize(samples) - std::max<int64_t>(0, step);
    for (const uint32_t pixel : firstPixels) {
      for (int64_t i = pixel * channels; i < pixel * channels + length; ++i) {
        *flags++ = i >= begin && i < end && alike(samples[i], samples[i + step]);
      }
    }
    return;
  }
  runOn(kernel, [=] {
    const size_t stride = length;
    for (size_t part = 0; part < stride; part += kWordBits) {
      uint8_t* out = flags + part;
      for (const uint32_t pixel : firstPixels) {
        const T* ours = samples.data() + pixel * channels + part;
        compare64(ours, ours + step, out, alike);
        out += stride;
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
    uint8_t flags[kBlockWords * kWordBits];
    for (size_t x = 0; x < pixels; ++x) {
      flags[x] = 0xff;
      for (size_t channel = 0; channel < kChannels; ++channel)
        flags[x] &= sampleFlags[x * kChannels + channel];
    }
    kernel.packBytes(flags, pixels, kNonZeroBytes, words);
  });
}

void compareWords(const Kernel& kernel, const Join& join, std::span<const uint32_t> firstPixels,
                  int64_t distance, uint64_t* words) {
  const ImageView& values = join.values;
  require(values.channels <= Criteria::kMostChannels, "at most four channels");
  alignas(kWordBits) uint8_t flags[kBlockWords * kWordBits * Criteria::kMostChannels];
  values.visit([&]<class T>(std::span<const T>) {
    if (join.kind == Join::Kind::kTolerance) {
      compareSamples<T>(kernel, values, firstPixels, distance, flags, within<T>(join.tolerance));
    } else {
      compareSamples<T>(kernel, values, firstPixels, distance, flags, [](T a, T b) { return a == b; });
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

}  // namespace

void Join::narrow(const Kernel& kernel, WordBlock& bits, const uint32_t* firstPixels,
                  int64_t distance) const {
  if (bits.isEmpty()) return;
  if (kernelCompares(*this, bits, firstPixels, distance)) {
    return kernel.keepEqualPixels(bits, static_cast<const uint8_t*>(values.data), values.pixelSize(),
                                  firstPixels, distance);
  }
  uint32_t pixels[kBlockWords];
  uint64_t joins[kBlockWords];
  size_t count = 0;
  bits.forEachOccupied([&](size_t word, uint64_t) { pixels[count++] = firstPixels[word]; });
  compareWords(kernel, *this, {pixels, count}, distance, joins);
  const uint64_t* next = joins;
  bits.narrowEach([&](size_t, uint64_t) { return *next++; });
}

bool Join::findEqual(const Kernel& kernel, const WordBlock& bits, const uint32_t* firstPixels,
                     EqualPixels& found) const {
  if (bits.isEmpty()) return true;
  const int64_t furthest = *std::min_element(found.distances.begin(), found.distances.end());
  if (found.distanceCount < 2 || !kernelCompares(*this, bits, firstPixels, furthest)) return false;
  kernel.findEqualPixels(bits, static_cast<const uint8_t*>(values.data), values.pixelSize(), firstPixels,
                         found);
  return true;
}

}  // namespace islets
