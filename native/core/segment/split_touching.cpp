#include "core/segment/split_touching.h"

#include <cmath>
#include <vector>

#include "core/segment/watershed.h"
#include "core/topology/peaks.h"

namespace islets {
namespace {

void numberByFirstPixel(std::span<uint32_t> labels, uint32_t count) {
  std::vector<uint32_t> newLabels(size_t{count} + 1);
  uint32_t last = 0;
  for (uint32_t& label : labels) {
    if (label == 0) continue;
    if (newLabels[label] == 0) newLabels[label] = ++last;
    label = newLabels[label];
  }
}

}  // namespace

uint32_t splitTouching(const Context& context, const Foreground& mask, const SplitSettings& settings,
                       std::span<uint32_t> labels) {
  if (labels.empty()) return 0;
  // In units of a pixel's longest side, no distance overflows a float or rounds to 0.
  constexpr double kShortestSide = 1e-9;
  Spacing spacing = settings.spacing;
  const double unit = *std::max_element(spacing.begin(), spacing.end());
  for (double& side : spacing) {
    require(side > 0 && std::isfinite(side), "a positive spacing");
    side = std::max(side / unit, kShortestSide);
  }
  const Scratch<float> distances = context.scratch<float>(labels.size());
  distanceTransform(context, mask, spacing, distances.span());
  const ImageView heights = ImageView::of(distances.data(), mask.shape());

  std::vector<uint32_t> centres;
  for (const Peak& peak : findPeaks(context, heights, settings.connectivity)) {
    // From the summit of a component, the way to any higher peak leads over the background.
    const bool isSummit = peak.prominence == peak.value || std::isinf(peak.value);
    if (isSummit || peak.prominence >= settings.minProminence / unit) centres.push_back(peak.index);
  }
  const Terrain terrain{heights, true, settings.connectivity, Foreground(heights)};
  const uint32_t count = watershed(context, terrain, springs::MarkerList{centres}, labels, {}).count;
  numberByFirstPixel(labels, count);
  return count;
}

}  // namespace islets
