#include <optional>

#include "core/paint/backdrop.h"
#include "core/paint/grey.h"
#include "core/paint/paint.h"
#include "node/job.h"

namespace islets::binding {
namespace {

constexpr uint32_t kMaxNumberScale = 64;

Work prepareToGrey(Call& call) {
  const ImageView image = call.image();
  const GreyMethod method = call.choice(GreyMethod::kPremultiplied16);
  const SampleType type = call.choice(SampleType::kFloat64);
  const auto out = call.output("data", type, image.shape.pixels(), Fill::kNothing);
  return [=](const Context& context, Result&) { toGrey(context, image, method, type, out); };
}

PaintStyle readStyle(Call& call) {
  PaintStyle style;
  style.opacity = call.integer(PaintStyle::kOpaque);
  style.outline = call.choice(PaintStyle::Outline::kWhite);
  style.numberScale = call.integer(kMaxNumberScale);
  return style;
}

Work prepareColorize(Call& call) {
  const ImageView labels = call.image();
  const PaintStyle style = readStyle(call);
  Rgb background;
  for (uint8_t& sample : background) sample = static_cast<uint8_t>(call.integer(UINT8_MAX));
  const auto rgb = call.output<uint8_t>("data", labels.shape.pixels() * 3, Fill::kNothing);
  return [=](const Context& context, Result&) {
    for (size_t first = 0; first < rgb.size(); first += 3) std::copy_n(background.data(), 3, &rgb[first]);
    paintLabels(context, labels, style, rgb);
  };
}

Work prepareOverlay(Call& call) {
  const ImageView labels = call.image();
  const PaintStyle style = readStyle(call);
  const ImageView image = call.image();
  require(image.shape == labels.shape, "an image and labels of one shape");
  std::optional<DisplayRange> range;
  if (!call.skipAbsent()) {
    const double low = call.number();
    range = {low, call.number()};
  }
  const auto rgb = call.output<uint8_t>("data", labels.shape.pixels() * 3, Fill::kNothing);
  return [=](const Context& context, Result&) {
    drawBackdrop(context, image, range ? *range : displayRangeOf(context, image), rgb);
    paintLabels(context, labels, style, rgb);
  };
}

constexpr JobType kJobs[] = {
    {"toGrey", prepareToGrey},
    {"colorize", prepareColorize},
    {"overlay", prepareOverlay},
};

}  // namespace

std::span<const JobType> paintJobs() { return kJobs; }

}  // namespace islets::binding
