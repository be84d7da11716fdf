#include "core/regions/split_touching.h"

#include <cmath>
#include <vector>

#include "core/grid/lattice.h"
#include "core/label/label.h"
#include "core/regions/necks.h"
#include "core/simd/families.h"
#include "core/support/bits.h"

namespace islets {
namespace {

// The pixel from which a part grows.
struct Centre {
  uint32_t component;
  uint32_t pixel;
};

// Those of the components that have several, by component, and then the most prominent first.
std::vector<Centre> findCentres(const Context& context, const ImageView& distances,
                                const SplitSettings& settings, std::span<const uint32_t> components,
                                uint32_t count) {
  const NeckFinder necks(context, distances.shape, settings.spacing, components, count);
  std::vector<Centre> centres;
  std::vector<bool> isSplit(size_t{count} + 1);
  for (const PersistencePair& peak :
       persistence(context, distances, {.connectivity = settings.connectivity})) {
    const uint32_t component = components[peak.birthPixel];
    // From the summit of a component, the way to any higher peak leads over the background.
    if (peak.death > 0) {
      if (peak.birth - peak.death < settings.minProminence || !necks.isCutOff(peak)) continue;
      isSplit[component] = true;
    }
    centres.push_back({component, static_cast<uint32_t>(peak.birthPixel)});
  }
  std::erase_if(centres, [&](Centre centre) { return !isSplit[centre.component]; });
  std::stable_sort(centres.begin(), centres.end(),
                   [](Centre a, Centre b) { return a.component < b.component; });
  return centres;
}

// A watershed that takes one component at a time, which then mostly stays in the cache.
class PartFlood {
 public:
  PartFlood(const Context& context, const ImageView& distances, const SplitSettings& settings,
            double farthest)
      : context_(context), lattice_(distances.shape, offsetsOf(distances.shape, settings.connectivity)) {
    const Shape& shape = distances.shape;
    const auto [x, y, z] = settings.spacing.byAxis();
    static constexpr float kFarthestExact = 1024;  // Up to here, a float's square rounds to the true one.
    if (x == 1 && y == 1 && z == 1 &&
        farthest <= std::min<double>({kFarthestExact, 1.0 * shape.width, 1.0 * shape.height})) {
      cells_ =
          lattice_.spread(context, int32_t{0}, [values = distances.samples<float>().data()](size_t pixel) {
            const float distance = std::min(values[pixel], kFarthestExact);
            // NOLINTNEXTLINE(bugprone-incorrect-roundings): never negative, and lround does not vectorise.
            return static_cast<int32_t>(distance * distance + 0.5F);
          });
    } else {
      const Scratch<uint32_t> ranks = rankPixels(context, distances, Order::kAscending).ranks;
      cells_ = lattice_.spread(context, int32_t{0},
                               [&](size_t pixel) { return static_cast<int32_t>(ranks[pixel]); });
    }
  }

  // Grows the parts `firstPart` and up from the centres of one component.
  void flood(std::span<const Centre> centres, int32_t firstPart) {
    int32_t level = 0;
    for (const Centre centre : centres) level = std::max(level, cells_[lattice_.cellOf(centre.pixel)]);
    if (waiting_.size() <= static_cast<size_t>(level)) waiting_.resize(static_cast<size_t>(level) + 1);
    for (const Centre centre : centres) claim(lattice_.cellOf(centre.pixel), level, firstPart++);
    for (; level > 0; --level) drain(level);
  }

  // Calls visit(pixel, part) in raster order, with 0 where no flood has been.
  template <class Visitor>
  void forEachPixel(const Visitor& visit) const {
    lattice_.forEachPixel(context_, [&](size_t pixel, size_t cell) {
      visit(pixel, static_cast<uint32_t>(std::max(0, -cells_[cell])));
    });
  }

 private:
  void claim(uint32_t cell, int32_t level, int32_t part) {
    waiting_[std::min(level, std::exchange(cells_[cell], -part))].push_back(cell);
  }

  void drain(int32_t level) {
    constexpr size_t kAhead = 6;
    const std::span<const uint32_t> steps = lattice_.steps();
    const int32_t* const cells = cells_.data();
    std::vector<uint32_t>& queue = waiting_[level];
    for (size_t next = 0; next < queue.size(); ++next) {
      context_.throwIfCancelled();
      const uint32_t soon = queue[std::min(next + kAhead, queue.size() - 1)];
      for (const uint32_t row : lattice_.rowSteps()) prefetch(cells + uint32_t{soon + row}, 0);
      const uint32_t cell = queue[next];
      uint64_t dry = 0;
      for (size_t step = 0; step < steps.size(); ++step)
        dry |= uint64_t{cells[cell + steps[step]] > 0} << step;
      for (; dry != 0; dry = withoutLowestBit(dry)) claim(cell + steps[lowestBit(dry)], level, -cells[cell]);
    }
    queue.clear();
  }

  const Context& context_;
  Lattice lattice_;
  Scratch<int32_t> cells_;  // 0 on the background, a level that grows with the distance, or minus a part.
  std::vector<std::vector<uint32_t>> waiting_;  // By level.
};

// In units of a pixel's longest side, no distance overflows a float or rounds to 0.
SplitSettings normalised(SplitSettings settings, const Shape& shape) {
  constexpr double kShortestSide = 1e-9;
  std::array sides = settings.spacing.byAxis();
  if (shape.depth == 1) sides[2] = sides[0];
  const double unit = *std::max_element(sides.begin(), sides.end());
  for (double& side : sides) {
    require(side > 0 && std::isfinite(side), "a positive spacing");
    side = std::max(side / unit, kShortestSide);
  }
  return {{sides[0], sides[1], sides[2]}, settings.minProminence / unit, settings.connectivity};
}

}  // namespace

uint32_t splitTouching(const Context& context, const Foreground& mask, const SplitSettings& given,
                       std::span<uint32_t> labels) {
  if (labels.empty()) return 0;
  requireConnectivity(mask.shape(), given.connectivity);
  const SplitSettings settings = normalised(given, mask.shape());
  const Scratch<float> distances = context.scratch<float>(labels.size());
  distanceTransform(context, mask, settings.spacing, distances.span());
  const ImageView heights = ImageView::of(distances.data(), mask.shape());
  const uint32_t count =
      label(context, {mask, Neighbourhood::standard(settings.connectivity)}, {.labels = labels.data()}).count;
  const std::vector<Centre> centres = findCentres(context, heights, settings, labels, count);
  if (centres.empty()) return count;

  float farthest = 0;
  for (const Centre centre : centres) farthest = std::max(farthest, distances[centre.pixel]);
  PartFlood parts(context, heights, settings, farthest);
  for (size_t first = 0, end = 0; first < centres.size(); first = end) {
    while (end < centres.size() && centres[end].component == centres[first].component) ++end;
    parts.flood(std::span(centres).subspan(first, end - first), static_cast<int32_t>(first + 1));
  }

  // The parts are listed after the whole components.
  std::vector<uint32_t> newLabels(count + centres.size() + 1, UINT32_MAX);
  uint32_t last = newLabels[0] = 0;
  parts.forEachPixel([&](size_t pixel, uint32_t part) {
    uint32_t& number = newLabels[part == 0 ? labels[pixel] : count + part];
    if (number == UINT32_MAX) number = ++last;
    labels[pixel] = number;
  });
  return last;
}

}  // namespace islets
