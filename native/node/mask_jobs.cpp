#include <vector>

#include "core/segment/binary_masks.h"
#include "core/segment/borders.h"
#include "core/segment/distance.h"
#include "core/segment/edges.h"
#include "core/segment/horizon.h"
#include "core/segment/otsu.h"
#include "core/segment/sample_values.h"
#include "core/segment/sauvola.h"
#include "node/job.h"
#include "node/label_arguments.h"

namespace islets::binding {
namespace {

template <class T>
std::span<T> outputImage(Call& call, const Shape& shape) {
  return call.output<T>("data", shape.pixels(), Fill::kNothing);
}

Work prepareThreshold(Call& call) {
  const Foreground foreground = readForeground(call);
  const auto out = outputImage<uint8_t>(call, foreground.shape());
  return [=](const Context& context, Result&) { writeMask(context, foreground, Mark::kForeground, out); };
}

Work prepareOtsuThresholds(Call& call) {
  const ImageView image = call.image();
  const auto channels = call.array<uint32_t>();
  const auto out = call.output<double>("thresholds", channels.size());
  return [=](const Context& context, Result&) {
    for (size_t i = 0; i < out.size(); ++i) out[i] = otsuThreshold(context, image, channels[i]);
  };
}

Work prepareOtsu(Call& call) {
  const ImageView image = call.image();
  const auto out = call.output<uint8_t>("data", image.sampleCount(), Fill::kNothing);
  return [=](const Context& context, Result&) { otsuMask(context, image, out); };
}

Work prepareSauvola(Call& call) {
  const ImageView image = call.image();
  const SauvolaSettings settings{call.integer(), call.number(), call.number()};
  const auto out = outputImage<uint8_t>(call, image.shape);
  return [=](const Context& context, Result&) { sauvola(context, image, settings, out); };
}

Work prepareHysteresis(Call& call) {
  const ImageView image = call.image();
  const double lower = call.number();
  const double higher = call.number();
  const auto out = outputImage<uint8_t>(call, image.shape);
  return [=](const Context& context, Result&) {
    refuseNaN(image);
    hysteresis(context, image, lower, higher, out);
  };
}

Work prepareFillHoles(Call& call) {
  const Foreground foreground = readForeground(call);
  const Neighbourhood neighbourhood = readNeighbourhood(call);
  const uint32_t maxArea = call.integer();
  const auto out = outputImage<uint8_t>(call, foreground.shape());
  return
      [=](const Context& context, Result&) { fillHoles(context, foreground, neighbourhood, maxArea, out); };
}

// Work that gives the image's own values where `find` marks them.
template <class Find>
Work keepValues(Call& call, const ImageView& image, Find find) {
  const auto out = call.output("data", image.type, image.shape.pixels(), Fill::kNothing);
  return [=](const Context& context, Result&) {
    const auto mask = context.scratch<uint8_t>(image.shape.pixels());
    find(context, mask.span());
    keepMasked(image, mask.span(), out);
  };
}

Work prepareBorderPixels(Call& call) {
  const ImageView image = call.image();
  const auto triples = call.array<int32_t>();
  std::vector<Offset> offsets;
  for (size_t i = 2; i < triples.size(); i += 3)
    offsets.push_back({triples[i - 2], triples[i - 1], triples[i]});
  const auto find = [=](const Context& context, std::span<uint8_t> mask) {
    findBorders(context, image, offsets, mask);
  };
  const bool keepsValues = call.flag();
  if (keepsValues) return keepValues(call, image, find);
  const auto out = outputImage<uint8_t>(call, image.shape);
  return [=](const Context& context, Result&) { find(context, out); };
}

Work prepareSurfaceBorderPixels(Call& call) {
  const ImageView volume = call.image();
  return keepValues(call, volume, [=](const Context& context, std::span<uint8_t> mask) {
    findSurfaceBorders(context, volume, mask);
  });
}

Work prepareDistanceTransform(Call& call) {
  const Foreground foreground = readForeground(call);
  const Spacing spacing{call.number(), call.number(), call.number()};
  const auto out = outputImage<float>(call, foreground.shape());
  return [=](const Context& context, Result&) { distanceTransform(context, foreground, spacing, out); };
}

Work prepareGradient(Call& call) {
  const ImageView image = call.image();
  const double sigma = call.number();
  const auto out = outputImage<float>(call, image.shape);
  return [=](const Context& context, Result&) { gradient(context, image, sigma, out); };
}

Work prepareCanny(Call& call) {
  const ImageView image = call.image();
  const CannySettings settings{call.number(), call.number(), call.number(), call.flag()};
  const auto out = outputImage<uint8_t>(call, image.shape);
  return [=](const Context& context, Result&) { canny(context, image, settings, out); };
}

Work prepareHorizonByThreshold(Call& call) {
  const ImageView image = call.image();
  const double threshold = call.number();
  const uint32_t borderLength = call.integer();
  const double offset = call.number();
  return [=](const Context& context, Result& result) {
    const auto mask = context.scratch<uint8_t>(image.shape.pixels());
    findDarkPixels(context, image, threshold, mask.span());
    const Foreground dark(ImageView::of(mask.data(), image.shape));
    result.setArray("points", horizon(context, dark, borderLength, offset));
  };
}

Work prepareHorizonByCriteria(Call& call) {
  const Foreground dark = readForeground(call);
  const uint32_t borderLength = call.integer();
  const double offset = call.number();
  return [=](const Context& context, Result& result) {
    result.setArray("points", horizon(context, dark, borderLength, offset));
  };
}

constexpr JobType kJobs[] = {
    {"threshold", prepareThreshold},
    {"otsuThresholds", prepareOtsuThresholds},
    {"otsu", prepareOtsu},
    {"sauvola", prepareSauvola},
    {"hysteresis", prepareHysteresis},
    {"fillHoles", prepareFillHoles},
    {"borderPixels", prepareBorderPixels},
    {"surfaceBorderPixels", prepareSurfaceBorderPixels},
    {"distanceTransform", prepareDistanceTransform},
    {"gradient", prepareGradient},
    {"canny", prepareCanny},
    {"horizonByThreshold", prepareHorizonByThreshold},
    {"horizonByCriteria", prepareHorizonByCriteria},
};

}  // namespace

std::span<const JobType> maskJobs() { return kJobs; }

}  // namespace islets::binding
