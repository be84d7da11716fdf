#pragma once

// Samples as doubles, which hold every element type exactly. Only the copy is compiled for each type, so an
// algorithm that reads through these is written, and compiled, once.

#include <span>

#include "core/image/image.h"
#include "core/support/context.h"

namespace islets {

// How many pixels to convert at a time: few enough to stay in the first-level cache.
inline constexpr size_t kPixelBatch = 1024;

// Numbers of any element type, which somebody else owns.
struct Column {
  const void* data = nullptr;
  SampleType type = SampleType::kUint32;
  size_t length = 0;
};

// These fill `out`, starting at entry or pixel `first`. The caller keeps within bounds.
void readSamples(const Column& column, size_t first, std::span<double> out);
void readChannel(const ImageView& image, uint32_t channel, size_t first, std::span<double> out);

using BatchVisitor = FunctionRef<void(size_t firstPixel, std::span<const double> samples)>;

// One channel of the pixels from `begin` to `end`, at most kPixelBatch at a time.
void forEachChannelBatch(const Context& context, const ImageView& image, uint32_t channel, size_t begin,
                         size_t end, BatchVisitor visit);

// Likewise every pixel of an image of 1 to 4 channels, with its samples side by side.
void forEachPixelBatch(const Context& context, const ImageView& image, BatchVisitor visit);

// All the samples, with -0 as 0.
Scratch<double> copyAsDoubles(const Context& context, const ImageView& image);

// One pixel of an image of one channel, with -0 as 0.
double valueAt(const ImageView& image, size_t pixel);

inline bool holdsIntegers(const ImageView& image) {
  return image.type != SampleType::kFloat32 && image.type != SampleType::kFloat64;
}

}  // namespace islets
