#include "core/paint/paint.h"

#include "core/paint/numbers.h"
#include "core/paint/samples.h"

namespace islets {
namespace {

void loadLabels(ImageView image, size_t first, std::span<uint32_t> labels) {
  std::array<double, kPixelBatch> values{};
  for (size_t done = 0; done < labels.size(); done += kPixelBatch) {
    const size_t count = std::min(kPixelBatch, labels.size() - done);
    loadSamples(image, first + done, {values.data(), count});
    for (size_t index = 0; index < count; ++index) {
      const double value = values[index];
      labels[done + index] = value >= 0 && value <= UINT32_MAX ? static_cast<uint32_t>(value) : 0;
      require(labels[done + index] == value, "labels to be whole numbers from 0 to 4294967295");
    }
  }
}

void paintSlice(const Context& context, const Canvas& canvas, PaintStyle style) {
  uint32_t label = 0;
  Rgb colour{};
  for (size_t y = 0, index = 0; y < canvas.height; ++y) {
    context.throwIfCancelled();
    for (size_t x = 0; x < canvas.width; ++x, ++index) {
      if (canvas.labels[index] == 0) continue;
      if (canvas.labels[index] != label) {
        label = canvas.labels[index];
        colour = colourOfLabel(label);
      }
      if (style.outline != PaintStyle::Outline::kNone && canvas.isOnOutline(x, y)) {
        canvas.set(index, style.outline == PaintStyle::Outline::kWhite ? Rgb{255, 255, 255} : colour);
        continue;
      }
      for (size_t channel = 0; channel < 3; ++channel) {
        uint8_t& sample = canvas.rgb[index * 3 + channel];
        const uint32_t mixed =
            colour[channel] * style.opacity + sample * (PaintStyle::kOpaque - style.opacity);
        sample = static_cast<uint8_t>((mixed + PaintStyle::kOpaque / 2) / PaintStyle::kOpaque);
      }
    }
  }
}

}  // namespace

Rgb colourOfLabel(uint32_t label) {
  // Steps of an irrational part of a turn, in 32-bit fixed point, never fall into a short cycle. The hue
  // steps by the golden section, and the brightest and darkest channels by the fractions of √10 and √8, which
  // differ well for just those labels whose hues are close.
  const auto spread = [label](uint32_t step, uint32_t range) {
    const uint32_t turn = (label - 1) * step;
    return static_cast<uint32_t>((uint64_t{turn} * range) >> 32);
  };
  const uint32_t high = 255 - spread(0x298b075b, 80);
  const uint32_t low = 90 - spread(0xd413cccf, 90);
  const uint32_t chroma = high - low;
  const uint32_t hue = spread(0x9e3779b9, 6 * chroma);
  const uint32_t sector = hue / chroma;
  const uint32_t between = sector % 2 == 0 ? low + hue % chroma : high - hue % chroma;
  Rgb colour;
  colour.fill(static_cast<uint8_t>(low));
  colour[(sector + 1) / 2 % 3] = static_cast<uint8_t>(high);
  colour[(7 - sector) % 3] = static_cast<uint8_t>(between);
  return colour;
}

void paintLabels(const Context& context, ImageView labels, PaintStyle style, std::span<uint8_t> rgb) {
  const Shape shape = labels.shape;
  require(labels.channels == 1, "labels with one channel");
  require(rgb.size() == shape.pixels() * 3, "three output samples for each pixel");
  if (shape.pixels() == 0) return;
  const size_t area = size_t{shape.width} * shape.height;
  const bool isReady = labels.type == SampleType::kUint32;
  const auto converted = context.scratch<uint32_t>(isReady ? 0 : area);
  for (size_t first = 0; first < shape.pixels(); first += area) {
    if (!isReady) loadLabels(labels, first, converted.span());
    const Canvas canvas{isReady ? &labels.samples<uint32_t>()[first] : converted.data(), &rgb[first * 3],
                        shape.width, shape.height};
    paintSlice(context, canvas, style);
    if (style.numberScale > 0) drawNumbers(context, canvas, style.numberScale);
  }
}

}  // namespace islets
