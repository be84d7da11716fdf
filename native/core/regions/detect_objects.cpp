#include "core/regions/detect_objects.h"

#include <cmath>

#include "core/regions/blob_survey.h"
#include "core/regions/clumps.h"
#include "core/regions/debris.h"
#include "core/regions/hills.h"
#include "core/regions/object_mask.h"
#include "core/regions/object_signal.h"

namespace islets {
namespace {

// The least contrast of an object: in deviations of the ground, but within these shares of the typical one's.
constexpr double kContrastInClutter = 7;
constexpr double kLeastContrast = 0.15;
constexpr double kMostContrast = 0.4;
// The border mirrors what lies beside it, which makes a speck there look larger.
constexpr double kAreaAtBorder = 1.5;

// Three digits are plenty, and can be read and typed.
double rounded(double value) {
  const double power = std::floor(std::log10(value)) - 2;
  const double scale = std::pow(10.0, std::abs(power));
  const double result = power < 0 ? std::round(value * scale) / scale : std::round(value / scale) * scale;
  return std::isfinite(result) ? result : value;
}

// In units of a pixel's shorter side in the plane, and within bounds, no length overflows a float.
Spacing relativeTo(double unit, const Spacing& spacing) {
  const auto side = [&](double length) { return std::clamp(length / unit, 1e-2, 1e4); };
  return {side(spacing.x), side(spacing.y), side(spacing.z)};
}

double inPixels(double length, const Field& field) {
  return std::clamp<double>(length, 1, std::max(field.shape.width, field.shape.height));
}

// Settles the direction and the diameter. The result depends only on those, whoever chose them.
std::optional<Blob> survey(const Context& context, std::span<const Blob> blobs, const Field& field,
                           double unit, DetectSettings& settings) {
  const double side = std::max(field.shape.width, field.shape.height);
  const std::vector<Blob> clear = withoutGrain(withoutFlanks(blobs), side);
  const auto bestFit = [&] {
    context.throwIfCancelled();
    if (!settings.diameter) return typicalBlob(clear, side, settings.isBright, {});
    const double diameter = inPixels(*settings.diameter / unit, field);
    std::optional<Blob> typical = typicalBlob(clear, side, settings.isBright, diameter);
    if (!typical) typical = typicalBlob(blobs, side, settings.isBright, diameter);
    return typical ? typical : typicalBlob(clear, side, settings.isBright, {});
  };
  const std::optional<Blob> first = bestFit();
  settings.isBright = first ? first->isBright : settings.isBright.value_or(true);
  if (first && !settings.diameter) settings.diameter = rounded(first->diameter * unit);
  return bestFit();
}

}  // namespace

Detection detectObjects(const Context& context, const Picture& picture, DetectSettings settings,
                        std::span<uint32_t> labels) {
  require(settings.diameter.value_or(1) > 0 && settings.minContrast.value_or(0) >= 0,
          "a positive diameter and contrast");
  if (!settings.source) settings.source = chooseSource(picture.image, picture.nodata);
  require(*settings.source >= kColourDistance && *settings.source < picture.image.channels, "a channel");
  if (labels.empty()) return {0, settings};
  const double unit = std::min(picture.spacing.x, picture.spacing.y);
  const Plane plane{picture.image, static_cast<int>(*settings.source), picture.nodata};
  const Signal signal = readSignal(context, plane, relativeTo(unit, picture.spacing));
  const Field& field = signal.field;
  const double noise = estimateNoise(context, field);

  const std::optional<Blob> blob = survey(context, findBlobs(context, field, noise), field, unit, settings);
  if (!settings.diameter || (!settings.minContrast && !blob)) {
    std::fill(labels.begin(), labels.end(), 0);
    return {0, settings};
  }
  const auto minContrast = [&] { return std::min(*settings.minContrast / signal.unit, 1e9); };
  const double diameter = inPixels(*settings.diameter / unit, field);
  const Typical typical{diameter, blob ? blob->contrast : minContrast() / kLeastContrast};

  if (!*settings.isBright)
    forEachInParallel(context, labels.size(), [&](size_t pixel) { field[pixel] = -field[pixel]; });
  const Flattened flat = flatten(context, field, typical, noise);
  if (!settings.minContrast) {
    const double share = kContrastInClutter * flat.clutter / typical.contrast;
    settings.minContrast =
        rounded(std::clamp(share, kLeastContrast, kMostContrast) * typical.contrast * signal.unit);
  }
  const Scratch<uint8_t> mask = maskObjects(context, flat, typical, minContrast());
  forEachInParallel(context, signal.isMissing.size(),
                    [&](size_t pixel) { mask[pixel] &= signal.isMissing[pixel] ^ 1; });

  const Objects objects = divideClumps(context, flat, mask.span(), diameter, settings.split);
  const std::vector<Part>& parts = objects.graph.parts;
  const std::vector<uint32_t> sound = findSoundParts(context, objects.graph, flat, diameter);
  if (!settings.minArea) settings.minArea = chooseMinArea(parts, sound, field.pixelsInBall(diameter));
  std::vector<uint32_t> kept(parts.size());
  for (const uint32_t label : sound) {
    if (parts[label].pixels >= *settings.minArea * (parts[label].touchesBorder ? kAreaAtBorder : 1))
      kept[label] = label;
  }
  forEachInParallel(context, labels.size(),
                    [&](size_t pixel) { labels[pixel] = kept[objects.labels[pixel]]; });
  return {numberByFirstPixel(context, labels, static_cast<uint32_t>(kept.size() - 1)), settings};
}

}  // namespace islets
