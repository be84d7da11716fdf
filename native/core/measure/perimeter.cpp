#include "core/measure/perimeter.h"

#include "core/geometry/length.h"
#include "core/simd/kernel.h"

namespace islets::measure {
namespace {

constexpr uint32_t patternOf(uint32_t inRow, uint32_t inColumn, uint32_t diagonal) {
  return inRow + 3 * inColumn + 9 * diagonal;
}

// Straight steps take the mean length of those present, which extends the weights to oblong pixels.
double lengthOfPattern(uint32_t inRow, uint32_t inColumn, uint32_t diagonal, const Spacing& spacing) {
  const uint32_t straight = inRow + inColumn;
  const double slant = lengthOf(spacing.x, spacing.y);
  if (straight == 0) return diagonal == 2 ? slant : 0;
  const double step = (inRow * spacing.x + inColumn * spacing.y) / straight;
  if (straight > 1) return straight < 4 && diagonal < 3 ? step : 0;
  if (diagonal == 3) return slant;
  return diagonal == 1 || diagonal == 2 ? (step + slant) / 2 : 0;
}

// A row's labels, with 0 off the rim and in rows outside the image.
void findRim(const LabelImage& image, int64_t y, uint32_t* rim) {
  const size_t width = image.shape.width;
  const int64_t height = image.shape.height;
  if (y < 0 || y >= height) {
    std::fill_n(rim, width, 0);
    return;
  }
  const uint32_t* row = &image.labels[static_cast<size_t>(y) * width];
  std::copy_n(row, width, rim);
  if (y == 0 || y == height - 1) return;
  const uint32_t* above = row - width;
  const uint32_t* below = row + width;
  for (size_t x = 1; x + 1 < width; ++x) {
    const uint32_t label = row[x];
    const uint32_t differences =
        (row[x - 1] ^ label) | (row[x + 1] ^ label) | (above[x] ^ label) | (below[x] ^ label);
    rim[x] = differences == 0 ? 0 : label;
  }
}

// The three rows start one pixel to the left of the image.
void findPatterns(const uint32_t* above, const uint32_t* row, const uint32_t* below, size_t width,
                  uint8_t* patterns) {
  for (size_t x = 0; x < width; ++x) {
    const uint32_t label = row[x + 1];
    const auto is = [label](uint32_t other) { return static_cast<uint32_t>(other == label); };
    const uint32_t pattern = patternOf(is(row[x]) + is(row[x + 2]), is(above[x + 1]) + is(below[x + 1]),
                                       is(above[x]) + is(above[x + 2]) + is(below[x]) + is(below[x + 2]));
    patterns[x] = static_cast<uint8_t>(pattern & (is(0) - 1));
  }
}

}  // namespace

Perimeters::Perimeters(const Context& context, const LabelImage& image, const Spacing& spacing)
    : shape_(image.shape), patterns_(context.scratch<uint8_t>(image.shape.pixels())) {
  for (uint32_t pattern = 0; pattern < kPatternCount; ++pattern)
    lengths_[pattern] = lengthOfPattern(pattern % 3, pattern / 3 % 3, pattern / 9, spacing);
  if (shape_.pixels() == 0) return;

  constexpr size_t kPixelsPerStrip = size_t{1} << 18;
  const size_t width = shape_.width;
  context.parallelRanges(shape_.height, 8 + kPixelsPerStrip / width, [&](size_t first, size_t end) {
    const auto window = context.scratch<uint32_t>(3 * (width + 2));
    std::fill(window.begin(), window.end(), 0);
    std::array rows{window.data(), window.data() + width + 2, window.data() + 2 * (width + 2)};
    findRim(image, static_cast<int64_t>(first) - 1, rows[0] + 1);
    findRim(image, static_cast<int64_t>(first), rows[1] + 1);
    for (size_t y = first; y < end; ++y) {
      runOn(context.kernel, [&] {
        findRim(image, static_cast<int64_t>(y) + 1, rows[2] + 1);
        findPatterns(rows[0], rows[1], rows[2], width, &patterns_[y * width]);
      });
      rows = {rows[1], rows[2], rows[0]};
    }
  });
}

double Perimeters::of(const Context& context, Runs runs) const {
  double length = 0;
  visitRuns(context, runs, [&](const Run& run) {
    // A sum for each run lets the processor work on several at once.
    double ofRun = 0;
    for (const uint8_t pattern : patterns_.span().subspan(run.firstPixel(shape_), run.length()))
      ofRun += lengths_[pattern];
    length += ofRun;
  });
  return length;
}

}  // namespace islets::measure
