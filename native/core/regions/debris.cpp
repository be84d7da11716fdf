#include "core/regions/debris.h"

#include <cmath>

#include "core/support/sort.h"

namespace islets {
namespace {

// As shares of the typical object's.
constexpr double kLeastArea = 0.12;
constexpr double kLeastSlope = 0.2;
// The fall at an object's edge, over one diameter, in deviations of the ground.
constexpr double kLeastFallInClutter = 6;
// What covers this much of the picture is a swell of light, unless its edge was so many times as steep before
// smoothing.
constexpr double kSwellArea = 0.2;
constexpr double kSwellSteepness = 1.4;
// The rim of a dish, a scratch or a fibre is thin or crooked, or is cut into a chain of pieces with hardly a
// neck between them. Fill is the share of a shape's own ellipse.
constexpr double kLeastFill = 0.5;
constexpr double kLeastChainFill = 0.25;
constexpr double kChainNeck = 0.6;
constexpr double kMostLengthInWidths = 16;

// The median, in which a part counts by its light, up to that of a typical size.
double usualSlope(const Context& context, std::span<const Part> parts, double typicalPixels) {
  std::vector<std::pair<double, double>> slopes;
  double rest = 0;
  for (const Part& part : parts) {
    if (part.pixels < kLeastArea * typicalPixels) continue;
    slopes.emplace_back(part.meanSlope(), std::min(part.pixels, typicalPixels) * part.meanBrightness());
    rest += slopes.back().second / 2;
  }
  sortUnlessCancelled(context, std::span(slopes));
  for (const auto& [slope, weight] : slopes) {
    rest -= weight;
    if (rest <= 0) return slope;
  }
  return 0;
}

}  // namespace

std::vector<uint32_t> findSoundParts(const Context& context, const PartGraph& graph, const Flattened& flat,
                                     double diameter) {
  const Field& field = flat.fine;
  const std::vector<Part>& parts = graph.parts;
  const double leastSlope = kLeastSlope * usualSlope(context, parts, field.pixelsInBall(diameter)) +
                            kLeastFallInClutter * flat.clutter / diameter;
  const std::vector<double> chainFills =
      fillOfGroups(context, graph, field.dimensions(), [&](const Seam& seam) {
        return seam.radius >= kChainNeck * std::max(parts[seam.first].radius, parts[seam.second].radius);
      });

  std::vector<uint32_t> sound;
  for (uint32_t label = 1; label < parts.size(); ++label) {
    const Part& part = parts[label];
    if (part.pixels == 0 || part.meanSlope() < leastSlope) continue;
    const bool isSwell = part.pixels > kSwellArea * static_cast<double>(field.size()) &&
                         part.fineSlope < kSwellSteepness * part.slope;
    const bool isStringy = part.pixels < kLeastFill * part.ellipsePixels(field.dimensions()) ||
                           part.pixels > kMostLengthInWidths * field.pixelsInBall(2 * part.radius) ||
                           chainFills[label] < kLeastChainFill;
    if (!isSwell && !isStringy) sound.push_back(label);
  }
  return sound;
}

double chooseMinArea(std::span<const Part> parts, std::span<const uint32_t> sound, double typicalPixels) {
  constexpr double kFewestPixels = 3;
  constexpr double kShareOfQuartile = 0.2;
  double least = kLeastArea * typicalPixels;
  std::vector<double> areas;
  for (const uint32_t label : sound) {
    if (parts[label].pixels >= least) areas.push_back(parts[label].pixels);
  }
  if (!areas.empty()) {
    const auto quartile = areas.begin() + static_cast<ptrdiff_t>(areas.size() / 4);
    std::nth_element(areas.begin(), quartile, areas.end());
    least = std::min(least, kShareOfQuartile * *quartile);
  }
  return std::max(kFewestPixels, std::round(least));
}

}  // namespace islets
