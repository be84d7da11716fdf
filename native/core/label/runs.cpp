#include "core/label/runs.h"

#include <array>
#include <cstring>

#include "core/simd/kernel.h"

namespace islets {
namespace {

uint32_t pixelAt(const std::byte* pixels, size_t index) {
  uint32_t pixel = 0;
  std::memcpy(&pixel, pixels + index * sizeof pixel, sizeof pixel);
  return pixel;
}

}  // namespace

RunEnds::RunEnds(const Context& context, std::span<const std::byte> pixels, Shape shape) : shape_(shape) {
  constexpr size_t kPixelsAtOnce = 256 * kWordBits;
  const size_t total = shape.pixels();
  const size_t width = shape.width;
  require(pixels.size() == total * sizeof(uint32_t), "a label for each pixel");
  ends_ = context.scratch<uint64_t>(wordsFor(total));
  context.parallelRanges(total, 16 * kPixelsAtOnce, [&](size_t begin, size_t end) {
    std::array<uint8_t, kPixelsAtOnce> isEnd;
    for (size_t first = begin; first < end; first += kPixelsAtOnce) {
      const size_t count = std::min(kPixelsAtOnce, end - first);
      const size_t withNext = std::min(count, total - 1 - first);
      runOn(context.kernel, [withNext, from = &pixels[first * sizeof(uint32_t)], to = isEnd.data()] {
        // Copies, which the byte stores cannot be suspected of changing.
        const std::byte* const source = from;
        uint8_t* const flags = to;
        for (size_t x = 0, length = withNext; x < length; ++x)
          flags[x] = pixelAt(source, x) != pixelAt(source, x + 1);
      });
      for (size_t rowEnd = width - 1 - first % width; rowEnd < count; rowEnd += width) isEnd[rowEnd] = 1;
      context.kernel.packBytes(isEnd.data(), count, kNonZeroBytes, &ends_[first / kWordBits]);
    }
  });
}

}  // namespace islets
