#include <optional>

#include "core/segment/background.h"
#include "core/segment/geodesic_star.h"
#include "core/segment/spanning_forest.h"
#include "core/segment/split_touching.h"
#include "core/segment/watershed.h"
#include "node/job.h"
#include "node/label_arguments.h"

namespace islets::binding {
namespace {

// Shared with lib/segment/watershed.ts.
enum class Source : uint8_t { kMinima, kSeedMask, kMarkerImage, kMarkerList, kRivals };

Foreground readMask(Call& call, const Shape& shape) {
  Foreground mask = readForeground(call);
  require(mask.shape() == shape, "a mask of the image's shape");
  return mask;
}

std::optional<Foreground> readOptionalMask(Call& call, const Shape& shape) {
  if (call.skipAbsent()) return std::nullopt;
  return readMask(call, shape);
}

Springs readSprings(Call& call, const Shape& shape) {
  switch (call.choice(Source::kRivals)) {
    case Source::kMinima: return springs::Minima{call.number()};
    case Source::kSeedMask: return springs::SeedMask{readMask(call, shape)};
    case Source::kMarkerImage: {
      const ImageView ids = call.image();
      require(ids.shape == shape, "markers of the image's shape");
      return springs::MarkerImage{ids};
    }
    case Source::kMarkerList: return springs::MarkerList{call.array<uint32_t>()};
    default: return springs::Rivals{call.array<uint32_t>(), call.array<uint32_t>()};
  }
}

Work prepareWatershed(Call& call) {
  const ImageView image = call.image();
  const Terrain terrain{image, call.flag(), call.integer(), readOptionalMask(call, image.shape)};
  const Springs springs = readSprings(call, image.shape);
  const auto labels = call.output<uint32_t>("labels", image.shape.pixels(), Fill::kNothing);
  const auto cost = call.output("cost", image.type, image.shape.pixels(), Fill::kNothing);
  return [=](const Context& context, Result& result) {
    Catchments basins = watershed(context, terrain, springs, labels, cost);
    result.setNumber("count", basins.count);
    if (!basins.ids.empty()) result.setArray("values", std::move(basins.ids));
  };
}

Work prepareOrientedGeodesicStar(Call& call) {
  const StarProblem problem{call.image(), call.array<uint32_t>(), call.array<uint32_t>(), call.number(),
                            call.number()};
  const auto mask = call.output<uint8_t>("data", problem.image.shape.pixels(), Fill::kNothing);
  return [=](const Context& context, Result&) { orientedGeodesicStar(context, problem, mask); };
}

Work prepareMinimumSpanningForest(Call& call) {
  const ImageView features = call.image();
  const uint32_t regions = call.integer();
  const uint32_t connectivity = call.integer();
  const auto labels = call.output<uint32_t>("labels", features.shape.pixels(), Fill::kNothing);
  return [=](const Context& context, Result&) {
    minimumSpanningForest(context, features, regions, connectivity, labels);
  };
}

Work prepareBackground(Call& call) {
  const ImageView image = call.image();
  const std::optional<Foreground> edges = readOptionalMask(call, image.shape);
  const auto mask = call.output<uint8_t>("data", image.shape.pixels(), Fill::kNothing);
  return [=](const Context& context, Result&) { background(context, image, edges, mask); };
}

Work prepareSplitTouching(Call& call) {
  const Foreground mask = readForeground(call);
  const SplitSettings settings{{call.number(), call.number(), call.number()}, call.number(), call.integer()};
  const auto labels = call.output<uint32_t>("labels", mask.shape().pixels(), Fill::kNothing);
  return [=](const Context& context, Result& result) {
    result.setNumber("count", splitTouching(context, mask, settings, labels));
  };
}

constexpr JobType kJobs[] = {
    {"watershed", prepareWatershed},
    {"orientedGeodesicStar", prepareOrientedGeodesicStar},
    {"minimumSpanningForest", prepareMinimumSpanningForest},
    {"background", prepareBackground},
    {"splitTouching", prepareSplitTouching},
};

}  // namespace

std::span<const JobType> regionJobs() { return kJobs; }

}  // namespace islets::binding
