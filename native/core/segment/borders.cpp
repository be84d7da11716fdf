#include "core/segment/borders.h"

#include <algorithm>
#include <cstdlib>
#include <vector>

#include "core/segment/sample_values.h"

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
    for (size_t row = begin; row < end; ++row) {
      std::fill_n(&out[row * shape.width], shape.width, uint8_t{0});
      const auto y = static_cast<int64_t>(row % shape.height);
      const auto z = static_cast<int64_t>(row / shape.height);
      for (const Offset offset : offsets) {
        context.throwIfCancelled();
        const int64_t count = shape.width - std::abs(int64_t{offset.x});
        const auto otherY = static_cast<uint64_t>(y + offset.y);
        const auto otherZ = static_cast<uint64_t>(z + offset.z);
        if (count <= 0 || otherY >= shape.height || otherZ >= shape.depth) continue;
        visit(row * shape.width + std::max(-offset.x, 0), shape.index(std::max(offset.x, 0), otherY, otherZ),
              count);
      }
    }
  });
}

std::vector<Offset> facesAndEdges() {
  std::vector<Offset> offsets;
  for (int32_t cell = 0; cell < 27; ++cell) {
    const Offset offset{cell % 3 - 1, cell / 3 % 3 - 1, cell / 9 - 1};
    const int32_t axes = std::abs(offset.x) + std::abs(offset.y) + std::abs(offset.z);
    if (axes == 1 || axes == 2) offsets.push_back(offset);
  }
  return offsets;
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
  forEachStretch(context, volume, facesAndEdges(), out, [&](size_t first, size_t neighbour, size_t count) {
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
