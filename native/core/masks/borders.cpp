#include "core/masks/borders.h"

#include <algorithm>

#include "core/grid/offsets.h"
#include "core/grid/sweep.h"
#include "core/image/value_range.h"

namespace islets {
namespace {

// Zeroes `out`, then calls visit(first pixel, its neighbour, count) for each offset's stretch of each row.
void forEachStretch(const Context& context, const ImageView& image, std::span<const Offset> offsets,
                    std::span<uint8_t> out, FunctionRef<void(size_t, size_t, size_t)> visit) {
  constexpr size_t kPixelsPerRange = size_t{1} << 17;
  const Shape shape = image.shape;
  require(image.channels == 1 && out.size() == shape.pixels(), "a grey image");
  if (out.empty()) return;
  refuseNaN(image);
  context.parallelRanges(shape.rows(), kPixelsPerRange / shape.width + 1, [&](size_t begin, size_t end) {
    std::fill(out.data() + begin * shape.width, out.data() + end * shape.width, uint8_t{0});
    forEachNeighbourRun(shape, offsets, begin * shape.width, end * shape.width,
                        [&](size_t first, size_t neighbour, size_t count) {
                          context.throwIfCancelled();
                          visit(first, neighbour, count);
                        });
  });
}

}  // namespace

void findBorders(const Context& context, const ImageView& image, std::span<const Offset> offsets,
                 std::span<uint8_t> out) {
  forEachStretch(context, image, offsets, out, [&](size_t first, size_t neighbour, size_t count) {
    image.visit([first, neighbour, count, flags = &out[first]](auto samples) {
      for (size_t x = 0; x < count; ++x) flags[x] |= uint8_t{samples[first + x] != samples[neighbour + x]};
    });
  });
}

void findSurfaceBorders(const Context& context, const ImageView& volume, std::span<uint8_t> out) {
  constexpr uint8_t kFewestInsideSheet = 7;
  const auto facesAndEdges = offsetsWithin(volume.shape, squaredReachOf(18));
  forEachStretch(context, volume, facesAndEdges, out, [&](size_t first, size_t neighbour, size_t count) {
    volume.visit([neighbour, count, counts = &out[first]](auto samples) {
      for (size_t x = 0; x < count; ++x) counts[x] += uint8_t{samples[neighbour + x] != 0};
    });
  });
  for (uint8_t& count : out) count = count < kFewestInsideSheet;
}

void keepMasked(const ImageView& image, std::span<const uint8_t> mask, std::span<std::byte> out) {
  image.visit([mask, out]<class T>(std::span<const T> samples) {
    require(mask.size() == samples.size() && out.size() == samples.size_bytes(), "a flag for each sample");
    std::transform(samples.begin(), samples.end(), mask.begin(), reinterpret_cast<T*>(out.data()),
                   [](T sample, uint8_t isKept) { return isKept != 0 ? sample : T{}; });
  });
}

}  // namespace islets
