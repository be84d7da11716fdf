#include "core/image/samples.h"

#include <algorithm>
#include <array>

#include "core/support/compiler.h"

namespace islets {
namespace {

ISLETS_INLINE void widen(const void* data, SampleType type, size_t first, size_t stride,
                         std::span<double> out) {
  visitSampleType(type, [=]<class T>(T) {
    const T* const source = static_cast<const T*>(data) + first;
    for (size_t i = 0; i < out.size(); ++i) out[i] = source[i * stride];
  });
}

}  // namespace

void readSamples(const Column& column, size_t first, std::span<double> out) {
  widen(column.data, column.type, first, 1, out);
}

void readChannel(const ImageView& image, uint32_t channel, size_t first, std::span<double> out) {
  widen(image.data, image.type, first * image.channels + channel, image.channels, out);
}

void forEachChannelBatch(const Context& context, const ImageView& image, uint32_t channel, size_t begin,
                         size_t end, BatchVisitor visit) {
  std::array<double, kPixelBatch> buffer;
  for (size_t first = begin; first < end; first += kPixelBatch) {
    context.throwIfCancelled();
    const std::span samples(buffer.data(), std::min(kPixelBatch, end - first));
    readChannel(image, channel, first, samples);
    visit(first, samples);
  }
}

void forEachPixelBatch(const Context& context, const ImageView& image, BatchVisitor visit) {
  constexpr uint32_t kMostChannels = 4;
  require(image.channels >= 1 && image.channels <= kMostChannels, "1 to 4 channels");
  const size_t pixels = image.shape.pixels();
  std::array<double, kPixelBatch * kMostChannels> buffer;
  for (size_t first = 0; first < pixels; first += kPixelBatch) {
    context.throwIfCancelled();
    const std::span samples(buffer.data(), std::min(kPixelBatch, pixels - first) * image.channels);
    readSamples({image.data, image.type, image.sampleCount()}, first * image.channels, samples);
    visit(first, samples);
  }
}

Scratch<double> copyAsDoubles(const Context& context, const ImageView& image) {
  Scratch<double> copy = context.scratch<double>(image.sampleCount());
  readSamples({image.data, image.type, copy.size()}, 0, copy.span());
  if (!holdsIntegers(image)) {
    for (double& sample : copy) sample += 0.0;
  }
  return copy;
}

double valueAt(const ImageView& image, size_t pixel) {
  return visitSampleType(image.type,
                         [&]<class T>(T) { return static_cast<const T*>(image.data)[pixel] + 0.0; });
}

}  // namespace islets
