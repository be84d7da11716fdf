#include "core/paint/paint.h"

#include <algorithm>
#include <array>

#include "core/image/samples.h"
#include "core/paint/boxes.h"
#include "core/paint/numbers.h"
#include "core/simd/kernel.h"

namespace islets {
namespace {

constexpr size_t kPixelsPerRange = size_t{1} << 18;

void convertLabels(const Context& context, ImageView image, std::optional<double> nodata,
                   std::span<uint32_t> labels) {
  context.parallelRanges(labels.size(), kPixelsPerRange, [&](size_t begin, size_t end) {
    if (image.type == SampleType::kUint8 && !nodata) {
      std::copy_n(&image.samples<uint8_t>()[begin], end - begin, &labels[begin]);
    } else if (image.type == SampleType::kUint16 && !nodata) {
      std::copy_n(&image.samples<uint16_t>()[begin], end - begin, &labels[begin]);
    } else {
      forEachChannelBatch(context, image, 0, begin, end, [&](size_t pixel, std::span<const double> values) {
        for (const double value : values) {
          const double label = value == nodata ? 0 : value;
          labels[pixel] = label >= 0 && label <= UINT32_MAX ? static_cast<uint32_t>(label) : 0;
          require(labels[pixel++] == label, "labels to be whole numbers from 0 to 4294967295");
        }
      });
    }
  });
}

// The colours of the labels met lately, with red in the lowest byte.
class Palette {
 public:
  ISLETS_INLINE uint32_t operator[](uint32_t label) {
    Entry& entry = entries_[label % entries_.size()];
    if (entry.label != label) {
      const auto [red, green, blue] = colourOfLabel(label);
      entry = {label, uint32_t{red} | uint32_t{green} << 8 | uint32_t{blue} << 16};
    }
    return entry.colour;
  }

 private:
  struct Entry {
    uint32_t label;
    uint32_t colour;
  };
  std::array<Entry, 1024> entries_{};
};

// Tints a stretch of a row at a time. Every pixel gets a colour and a weight, which is 0 on the background,
// so that the loops have no branch, and vectorise.
class Brush {
 public:
  explicit Brush(PaintStyle style) : style_(style) {}

  ISLETS_INLINE void paintRow(const Canvas& canvas, size_t y) {
    size_t x = 0;
    for (; x + kStretch <= canvas.width; x += kStretch) paint(canvas, x, y, kStretch);
    if (x < canvas.width) paint(canvas, x, y, canvas.width - x);
  }

 private:
  static constexpr size_t kStretch = 32;
  static constexpr uint32_t kWhite = 0xffffff;
  static constexpr std::array<uint32_t, kStretch> kOutside{};

  ISLETS_INLINE void paint(const Canvas& canvas, size_t x, size_t y, size_t count) {
    const uint32_t* labels = canvas.labels + y * canvas.width + x;
    uint32_t highest = 0;
    for (size_t i = 0; i < count; ++i) highest = std::max(highest, labels[i]);
    if (highest == 0) return;
    chooseColours(labels, count, highest);
    for (size_t i = 0; i < count; ++i) weights_[i] = labels[i] == 0 ? 0 : style_.opacity;
    if (style_.outline != PaintStyle::Outline::kNone) {
      Row row;
      row[0] = x == 0 ? 0 : *(labels - 1);
      std::copy_n(labels, count, &row[1]);
      row[count + 1] = x + count == canvas.width ? 0 : labels[count];
      markOutline(y == 0 ? kOutside.data() : labels - canvas.width, row,
                  y + 1 == canvas.height ? kOutside.data() : labels + canvas.width, count);
    }
    blend(canvas.rgb + (y * canvas.width + x) * 3, count);
  }

  ISLETS_INLINE void chooseColours(const uint32_t* labels, size_t count, uint32_t highest) {
    uint32_t others = 0;
    for (size_t i = 0; i < count; ++i) others |= labels[i] == highest ? 0 : labels[i];
    if (others == 0) return colours_.fill(palette_[highest]);
    for (size_t i = 0; i < count; ++i) colours_[i] = palette_[labels[i]];
  }

  using Row = std::array<uint32_t, kStretch + 2>;

  ISLETS_INLINE void markOutline(const uint32_t* above, const Row& row, const uint32_t* below, size_t count) {
    const uint32_t ink = style_.outline == PaintStyle::Outline::kWhite ? kWhite : 0;
    for (size_t i = 0; i < count; ++i) {
      const uint32_t label = row[i + 1];
      const uint32_t differences =
          (row[i] ^ label) | (row[i + 2] ^ label) | (above[i] ^ label) | (below[i] ^ label);
      const uint32_t onOutline = std::min(label, differences) != 0 ? ~0U : 0;
      weights_[i] = std::max(weights_[i], onOutline & PaintStyle::kOpaque);
      colours_[i] |= onOutline & ink;
    }
  }

  ISLETS_INLINE void blend(uint8_t* rgb, size_t count) const {
    // Copies, which the picture's bytes cannot alias.
    const auto weights = weights_;
    const auto colours = colours_;
    for (size_t i = 0; i < count; ++i) {
      const auto weight = static_cast<uint16_t>(weights[i]);
      for (size_t channel = 0; channel < 3; ++channel) {
        const auto tint = static_cast<uint8_t>(colours[i] >> (8 * channel));
        uint8_t& sample = rgb[i * 3 + channel];
        const auto mixed = static_cast<uint16_t>(tint * weight + sample * (PaintStyle::kOpaque - weight) +
                                                 PaintStyle::kOpaque / 2);
        sample = static_cast<uint8_t>(mixed / PaintStyle::kOpaque);
      }
    }
  }

  PaintStyle style_;
  Palette palette_;
  std::array<uint32_t, kStretch> colours_{};
  std::array<uint32_t, kStretch> weights_{};
};

}  // namespace

void paintLabels(const Context& context, ImageView labels, PaintStyle style, std::span<uint8_t> rgb,
                 std::optional<double> nodata) {
  const Shape shape = labels.shape;
  require(labels.channels == 1, "labels with one channel");
  require(rgb.size() == shape.pixels() * 3, "three output samples for each pixel");
  if (shape.pixels() == 0) return;
  const bool isReady = labels.type == SampleType::kUint32 && !nodata;
  const auto converted = context.scratch<uint32_t>(isReady ? 0 : shape.pixels());
  convertLabels(context, labels, nodata, converted.span());
  const uint32_t* ids = isReady ? labels.samples<uint32_t>().data() : converted.data();
  const size_t area = size_t{shape.width} * shape.height;
  const auto sliceAt = [&](size_t z) {
    return Canvas{ids + z * area, &rgb[z * area * 3], shape.width, shape.height};
  };

  context.parallelRanges(shape.rows(), kPixelsPerRange / shape.width + 1, [&](size_t begin, size_t end) {
    runOn(context.kernel, [&] {
      Brush brush(style);
      for (size_t row = begin; row < end; ++row)
        brush.paintRow(sliceAt(row / shape.height), row % shape.height);
    });
  });
  if (!style.boxes && style.numberScale == 0) return;
  context.parallelRanges(shape.depth, kPixelsPerRange / area + 1, [&](size_t begin, size_t end) {
    for (size_t z = begin; z < end; ++z) {
      if (style.boxes) drawBoxes(context, sliceAt(z));
      if (style.numberScale > 0) drawNumbers(context, sliceAt(z), style.numberScale);
    }
  });
}

}  // namespace islets
