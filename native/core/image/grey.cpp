#include "core/image/grey.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "core/image/grey_avx2.h"
#include "core/image/luma.h"
#include "core/image/samples.h"
#include "core/simd/kernel.h"

namespace islets {
namespace {

constexpr size_t kPixelsPerRange = size_t{1} << 19;

// Calls visit(3) or visit(4) with a constant, since a loop over pixels vectorises only if it knows their
// size.
template <class Visit>
void visitColourChannels(uint32_t channels, Visit visit) {
  channels == 3 ? visit(std::integral_constant<size_t, 3>{}) : visit(std::integral_constant<size_t, 4>{});
}

// The grey to the nearest whole level. For bytes, every step fits in 16 bits, which doubles the pixels in a
// vector: the sum is divided by 8 as it is made, with each weight split into eighths and a remainder.
template <const GreyWeights& kWeights, class T>
ISLETS_INLINE T roundedGrey(const T* pixel) {
  using Sum = std::conditional_t<sizeof(T) == 1, uint16_t, uint32_t>;
  constexpr int32_t kPart = sizeof(T) == 1 && kWeights.total % 8 == 0 ? 8 : 1;
  constexpr GreyWeights kWhole{kWeights.red / kPart, kWeights.green / kPart, kWeights.blue / kPart, 0};
  constexpr GreyWeights kRest{kWeights.red % kPart, kWeights.green % kPart, kWeights.blue % kPart, 0};
  const auto rest = static_cast<Sum>(kRest.sum<Sum>(pixel) + kWeights.total / 2);
  const auto parts = static_cast<Sum>(kWhole.sum<Sum>(pixel) + rest / kPart);
  return static_cast<T>(parts / (kWeights.total / kPart));
}

template <const GreyWeights& kWeights, class T>
void weighInIntegers(const Kernel& kernel, const ImageView& image, size_t first, std::span<T> greys) {
  visitColourChannels(image.channels, [&](auto channels) {
    runOn(kernel, [greys, from = &image.samples<T>()[first * channels]] {
      const T* pixel = from;
      for (T& grey : greys) {
        grey = roundedGrey<kWeights>(pixel);
        pixel += decltype(channels)::value;
      }
    });
  });
}

void weighPremultiplied(const ImageView& image, size_t first, std::span<double> greys) {
  constexpr uint32_t kOpaque = 65535;
  const uint32_t channels = image.channels;
  const uint32_t widening = image.type == SampleType::kUint8 ? 257 : 1;
  std::array<double, kPixelBatch * 4> samples;
  readSamples({image.data, image.type, image.sampleCount()}, first * channels,
              {samples.data(), greys.size() * channels});
  const double* pixel = samples.data();
  for (double& grey : greys) {
    const auto wide = [&](uint32_t channel) { return static_cast<uint32_t>(pixel[channel]) * widening; };
    const uint32_t alpha = channels % 2 == 0 ? wide(channels - 1) : kOpaque;
    const auto seen = [&](uint32_t channel) { return wide(channels < 3 ? 0 : channel) * alpha / kOpaque; };
    const uint32_t level = (21 * seen(0) + 72 * seen(1) + 7 * seen(2)) / 100;
    grey = level;
    pixel += channels;
  }
}

template <class T>
T nearest(double value) {
  if constexpr (std::is_integral_v<T>) {
    const double raised = value + 0.5;
    const auto truncated = static_cast<int64_t>(raised);
    return static_cast<T>(truncated - (static_cast<double>(truncated) > raised ? 1 : 0));
  } else {
    return static_cast<T>(value);
  }
}

// Fills `greys`, from pixel `first` on.
template <class T>
void writeGreys(const Kernel& kernel, const ImageView& image, GreyMethod method, size_t first,
                std::span<T> greys) {
  const bool isPlain = method != GreyMethod::kPremultiplied16 && image.type == sampleTypeOf<T>();
  if (isPlain && image.channels == 1) {
    std::copy_n(&image.samples<T>()[first], greys.size(), greys.begin());
    return;
  }
  if constexpr (std::is_same_v<T, uint8_t>) {
    if (isPlain && image.channels >= 3 && method == GreyMethod::kLuma) {
      const size_t done =
          writeLumaWithAvx2(kernel, &image.samples<T>()[first * image.channels], image.channels, greys);
      first += done;
      greys = greys.subspan(done);
    }
  }
  if constexpr (std::is_unsigned_v<T> && sizeof(T) <= sizeof(uint16_t)) {
    if (isPlain && image.channels >= 3) {
      return method == GreyMethod::kMean ? weighInIntegers<kMeanWeights>(kernel, image, first, greys)
                                         : weighInIntegers<kLumaWeights>(kernel, image, first, greys);
    }
  }
  std::array<double, kPixelBatch> batch;
  for (size_t done = 0; done < greys.size(); done += kPixelBatch) {
    const std::span exact(batch.data(), std::min(kPixelBatch, greys.size() - done));
    if (method == GreyMethod::kPremultiplied16) {
      weighPremultiplied(image, first + done, exact);
    } else if (image.channels < 3) {
      readChannel(image, 0, first + done, exact);
    } else {
      weighColours(kernel, image, method == GreyMethod::kMean ? kMeanWeights : kLumaWeights, first + done,
                   exact);
    }
    std::transform(exact.begin(), exact.end(), &greys[done], [](double grey) { return nearest<T>(grey); });
  }
}

template <class T>
void markMissing(const ImageView& image, MissingGrey nodata, size_t first, std::span<T> greys) {
  using Limits = std::numeric_limits<T>;
  T mark = Limits::quiet_NaN();
  if constexpr (Limits::is_integer) {
    if (!(nodata.written >= Limits::min() && nodata.written <= Limits::max())) return;
    mark = static_cast<T>(nodata.written);
    if (mark != nodata.written) return;
    std::replace(greys.begin(), greys.end(), mark,
                 static_cast<T>(mark == Limits::max() ? mark - 1 : mark + 1));
  }
  const size_t channels = image.channels;
  const size_t step = channels < 3 ? 0 : 1;
  std::array<double, kPixelBatch * 4> samples;
  for (size_t done = 0; done < greys.size(); done += kPixelBatch) {
    const size_t count = std::min(kPixelBatch, greys.size() - done);
    readSamples({image.data, image.type, image.sampleCount()}, (first + done) * channels,
                {samples.data(), count * channels});
    for (size_t i = 0; i < count; ++i) {
      const double* pixel = &samples[i * channels];
      if (pixel[0] == nodata.given && pixel[step] == nodata.given && pixel[2 * step] == nodata.given)
        greys[done + i] = mark;
    }
  }
}

}  // namespace

void weighColours(const Kernel& kernel, const ImageView& image, GreyWeights weights, size_t first,
                  std::span<double> greys) {
  image.visit([&](auto samples) {
    visitColourChannels(image.channels, [&](auto channels) {
      runOn(kernel, [&weights, &greys, from = &samples[first * channels]] {
        const GreyWeights own = weights;
        const auto* pixel = from;
        for (double& grey : greys) {
          grey = own.greyOf(pixel);
          pixel += decltype(channels)::value;
        }
      });
    });
  });
}

void toGrey(const Context& context, ImageView image, GreyMethod method, SampleType outType,
            std::span<std::byte> out, std::optional<MissingGrey> nodata) {
  const bool isPremultiplied = method == GreyMethod::kPremultiplied16;
  require(image.channels >= 1 && image.channels <= 4, "1 to 4 channels");
  require(!isPremultiplied || image.type == SampleType::kUint8 || image.type == SampleType::kUint16,
          "8 or 16-bit unsigned samples");
  require(outType == SampleType::kFloat64 || outType == (isPremultiplied ? SampleType::kUint16 : image.type),
          "an output type that holds every grey");
  require(out.size() == image.shape.pixels() * sampleSize(outType), "an output sample for each pixel");
  context.parallelRanges(image.shape.pixels(), kPixelsPerRange, [&](size_t begin, size_t end) {
    visitSampleType(outType, [&]<class T>(T) {
      const std::span greys(reinterpret_cast<T*>(out.data()) + begin, end - begin);
      writeGreys(context.kernel, image, method, begin, greys);
      if (nodata) markMissing(image, *nodata, begin, greys);
    });
  });
}

}  // namespace islets
