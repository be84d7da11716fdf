#include "core/regions/clumps.h"

#include <cmath>
#include <numeric>
#include <utility>

#include "core/masks/distance.h"
#include "core/regions/hills.h"
#include "core/regions/resample.h"
#include "core/support/sort.h"
#include "core/support/union_find.h"

namespace islets {
namespace {

// Lengths, in diameters.
constexpr double kReliefBlur = 0.05;
constexpr double kDistanceOffset = 0.3;
constexpr double kNotchBlur = 0.1;
constexpr double kNeckSlack = 0.05;

constexpr float kSharpening = 2;
constexpr double kReliefPass = 0.99;
// What fills so much of its own ellipse is one object, whatever is drawn on it.
constexpr double kFillOfOne = 0.98;
// As a share of an object's brightness.
constexpr double kLeastTexture = 0.015;

// A part that fills its ellipse, and has this share of the typical size, looks like an object by itself. A
// slight neck tells two of them apart.
constexpr double kPlumpFill = 0.95;
constexpr double kPlumpSize = 0.4;
constexpr double kNeckBetweenPlump = 0.15;

// The amount of each sign of a border that would be enough on its own.
constexpr double kNeck = 0.8;
constexpr double kNotch = 0.3;
constexpr double kMisfit = 0.4;
constexpr double kValley = 1.5;
constexpr double kCrease = 7.5;
constexpr double kStep = 1;
constexpr double kSize = 1.8;
constexpr double kEnough = 1;

// High where a pixel is both bright and far from the outline, and 0 outside the mask.
Field reliefOf(const Context& context, const Flattened& flat, const Field& distances, double diameter) {
  const Field product(context, distances.shape, distances.spacing);
  const auto offset = static_cast<float>(kDistanceOffset * diameter);
  forEachInParallel(context, product.size(), [&, offset](size_t pixel) {
    const float sharp = flat.fine[pixel] + kSharpening * (flat.fine[pixel] - flat.coarse[pixel]);
    product[pixel] = (distances[pixel] + offset) * (sharp + std::abs(sharp));
  });
  Field relief = blurred(context, product, kReliefBlur * diameter);
  forEachInParallel(context, relief.size(), [&](size_t pixel) {
    relief[pixel] = (relief[pixel] + 1e-20F) * static_cast<float>(distances[pixel] > 0);
  });
  return relief;
}

// How strongly a seam looks like the border between two objects. Signs that can grow without bound are capped
// below what is enough.
double evidenceFor(const Seam& seam, const Part& a, const Part& b, const Field& grid, double diameter) {
  Part whole = a;
  whole.add(b);
  const size_t dimensions = grid.dimensions();
  if (whole.pixels > kFillOfOne * whole.ellipsePixels(dimensions)) return 0;
  const double slack = kNeckSlack * diameter;
  const double neck = 1 - (seam.radius + slack) / (std::min(a.radius, b.radius) + slack);
  const auto isPlump = [&](const Part& part) {
    return part.pixels > kPlumpFill * part.ellipsePixels(dimensions) &&
           part.pixels > kPlumpSize * grid.pixelsInBall(diameter);
  };
  if (neck > kNeckBetweenPlump && isPlump(a) && isPlump(b)) return kEnough;
  const double misfit =
      (whole.ellipsePixels(dimensions) - a.ellipsePixels(dimensions) - b.ellipsePixels(dimensions)) /
      whole.pixels;
  const double shape = neck / kNeck + seam.notch / kNotch + std::min(misfit / kMisfit, 0.5);

  const double dimmer = std::min(a.meanBrightness(), b.meanBrightness());
  if (dimmer <= 0) return 0;
  const double valley = std::max(-1.0, 1 - seam.brightness / seam.faces / dimmer);
  const double texture = whole.texture / whole.textureWeight + kLeastTexture * whole.meanBrightness();
  const double crease = seam.crease / seam.faces / texture;
  const double step = std::abs(a.meanBrightness() - b.meanBrightness()) / whole.meanBrightness();
  const double light = valley / kValley + std::min(crease / kCrease, 0.8) + step / kStep;

  const double size = std::log(whole.pixels / grid.pixelsInBall(diameter));
  return shape + light + std::clamp(size / kSize, -0.5, 0.4);
}

// Joins parts in rounds. A part that has just grown waits for the next round, when its seams have been added
// up.
std::vector<uint32_t> joinParts(const Context& context, PartGraph& graph,
                                FunctionRef<double(const Seam&)> evidence) {
  constexpr size_t kPatientRounds = 16;
  std::vector<uint32_t> parents(graph.parts.size());
  std::iota(parents.begin(), parents.end(), 0);
  const UnionFind wholes(parents.data());
  std::vector<size_t> grownIn(parents.size());
  for (size_t round = 1;; ++round) {
    std::vector<std::pair<double, size_t>> weak;
    for (size_t seam = 0; seam < graph.seams.size(); ++seam) {
      context.throwIfCancelled();
      const double strength = evidence(graph.seams[seam]);
      if (strength < kEnough) weak.emplace_back(strength, seam);
    }
    if (weak.empty()) return parents;
    sortUnlessCancelled(context, std::span(weak));
    for (const auto& [strength, seam] : weak) {
      const uint32_t a = wholes.find(graph.seams[seam].first);
      const uint32_t b = wholes.find(graph.seams[seam].second);
      if (a == b || (round <= kPatientRounds && std::max(grownIn[a], grownIn[b]) == round)) continue;
      graph.parts[std::min(a, b)].add(std::exchange(graph.parts[std::max(a, b)], {}));
      grownIn[std::min(a, b)] = round;
      wholes.unite(a, b);
    }
    for (Seam& seam : graph.seams) {
      seam.first = wholes.find(seam.first);
      seam.second = wholes.find(seam.second);
    }
    combineSeams(context, graph.seams);
  }
}

}  // namespace

Objects divideClumps(const Context& context, const Flattened& flat, std::span<const uint8_t> mask,
                     double diameter, bool split) {
  const Field distances(context, flat.fine.shape, flat.fine.spacing);
  distanceTransform(context, Foreground(ImageView::of(mask.data(), distances.shape)), distances.spacing,
                    distances.values.span());
  if (std::isinf(distances[0]))
    std::fill(distances.values.begin(), distances.values.end(), static_cast<float>(diameter));
  Hills hills = findHills(context, reliefOf(context, flat, distances, diameter), 0, kReliefPass);
  PartGraph graph = measureParts(context, hills.labels.span(), hills.summits.size() - 1, flat, distances,
                                 kNotchBlur * diameter);

  const std::vector<double> fills =
      fillOfGroups(context, graph, distances.dimensions(), [](const Seam&) { return true; });
  std::vector<uint32_t> wholes = joinParts(context, graph, [&](const Seam& seam) {
    if (!split || fills[seam.first] > kFillOfOne) return 0.0;
    return evidenceFor(seam, graph.parts[seam.first], graph.parts[seam.second], distances, diameter);
  });
  for (uint32_t& whole : wholes) whole = wholes[whole];  // Parents come first, and are roots by then.
  renumber(context, hills.labels.span(), wholes);
  return {std::move(hills.labels), std::move(graph)};
}

}  // namespace islets
