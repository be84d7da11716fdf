#include "core/image/plane.h"

#include <algorithm>
#include <array>
#include <limits>

#include "core/image/convert.h"
#include "core/image/criteria.h"
#include "core/image/grey.h"
#include "core/image/samples.h"

namespace islets {

SampleType Plane::type() const {
  if (source < 0) return SampleType::kFloat64;
  if (!nodata || !holdsIntegers(image)) return image.type;
  return sampleSize(image.type) <= sizeof(uint16_t) ? SampleType::kFloat32 : SampleType::kFloat64;
}

void Plane::check() const {
  require(image.channels <= Criteria::kMostChannels, "1 to 4 channels");
  require(source < 0 ? source >= Criteria::kLuma && image.channels >= 3
                     : source < static_cast<int>(image.channels),
          "one of the image's channels");
}

void Plane::readValues(const Kernel& kernel, size_t first, std::span<double> values) const {
  const size_t channels = image.channels;
  if (channels == 1) {
    convertSamples(kernel, image, first, values);
  } else if (source >= 0) {
    readChannel(image, static_cast<uint32_t>(source), first, values);
  } else {
    weighColours(kernel, image, source == Criteria::kMean ? kMeanWeights : kLumaWeights, first, values);
  }
  if (!nodata) return;
  image.visit([&, missing = *nodata, last = channels < 3 ? size_t{0} : size_t{2}](auto samples) {
    const size_t middle = last / 2;
    const auto* pixel = samples.data() + first * channels;
    for (double& value : values) {
      if (pixel[0] == missing && pixel[middle] == missing && pixel[last] == missing)
        value = std::numeric_limits<double>::quiet_NaN();
      pixel += channels;
    }
  });
}

GreyImage Plane::read(const Context& context) const {
  constexpr size_t kPixelsPerRange = size_t{1} << 18;
  check();
  if (image.channels == 1 && !nodata) return {image};

  const SampleType outType = type();
  Scratch<std::byte> out = context.scratch<std::byte>(shape().pixels() * sampleSize(outType));
  context.parallelRanges(shape().pixels(), kPixelsPerRange, [&](size_t begin, size_t end) {
    std::array<double, kPixelBatch> batch;
    for (size_t first = begin; first < end; first += kPixelBatch) {
      const std::span values(batch.data(), std::min(kPixelBatch, end - first));
      readValues(context.kernel, first, values);
      visitSampleType(outType, [&]<class T>(T) {
        std::transform(values.begin(), values.end(), reinterpret_cast<T*>(out.data()) + first,
                       [](double value) { return static_cast<T>(value); });
      });
    }
  });
  const ImageView view{out.data(), outType, shape()};
  return {view, std::move(out)};
}

}  // namespace islets
