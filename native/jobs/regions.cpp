#include "jobs/generated/regions.h"

#include <optional>
#include "core/regions/background.h"
#include "core/regions/geodesic_star.h"
#include "core/regions/missing.h"
#include "core/regions/spanning_forest.h"
#include "core/regions/split_touching.h"
#include "core/regions/watershed.h"

namespace islets::jobs {
namespace {

void requireShape(const std::optional<Foreground>& mask, const Shape& shape) {
  require(!mask || mask->shape() == shape, "a mask of the image's shape");
}

Seeds seedsOf(const WatershedJob& job) {
  const Shape& shape = job.plane.shape();
  requireShape(job.seedMask, shape);
  require(!job.markerImage || job.markerImage->shape == shape, "markers of the image's shape");
  if (job.seedMask) return seeds::SeedMask{*job.seedMask};
  if (job.markerImage) return seeds::MarkerImage{*job.markerImage};
  if (job.markerList) return seeds::MarkerList{*job.markerList};
  if (job.twoSides) return *job.twoSides;
  require(job.radius.has_value(), "some kind of seed");
  return seeds::Minima{*job.radius};
}

}  // namespace

auto prepare(Call& call, const WatershedJob& job) {
  const Shape& shape = job.plane.shape();
  requireShape(job.mask, shape);
  const auto labels = call.output<uint32_t>(shape.pixels());
  const auto cost = call.output(Plane{job.plane.image, job.plane.source}.type(), shape.pixels());
  return [job, start = seedsOf(job), labels, cost](const Context& context) {
    const GreyImage grey = readComplete(context, job.plane, job.mask);
    auto basins =
        watershed(context, {grey.view, job.isInverted, job.connectivity, job.mask}, start, labels, cost);
    WatershedJob::Fields fields{.count = basins.count, .labels = labels, .cost = cost};
    if (!basins.ids.empty()) fields.values = std::move(basins.ids);
    return fields;
  };
}

auto prepare(Call& call, OrientedGeodesicStarJob job) {
  const auto mask = call.output<uint8_t>(job.plane.shape().pixels());
  return [=](const Context& context) -> OrientedGeodesicStarJob::Fields {
    const GreyImage grey = readComplete(context, job.plane);
    orientedGeodesicStar(context, {grey.view, job.object, job.background, job.alpha, job.beta}, mask);
    return {.data = mask};
  };
}

auto prepare(Call& call, MinimumSpanningForestJob job) {
  const auto labels = call.output<uint32_t>(job.features.shape.pixels());
  return [=](const Context& context) -> MinimumSpanningForestJob::Fields {
    if (job.nodata) refuseMissing(context, {job.features, 0, job.nodata});
    minimumSpanningForest(context, job.features, job.regions, job.connectivity, labels);
    return {.labels = labels};
  };
}

auto prepare(Call& call, BackgroundJob job) {
  requireShape(job.edges, job.plane.shape());
  const auto mask = call.output<uint8_t>(job.plane.shape().pixels());
  return [job = std::move(job), mask](const Context& context) -> BackgroundJob::Fields {
    background(context, readComplete(context, job.plane).view, job.edges, mask);
    return {.data = mask};
  };
}

auto prepare(Call& call, SplitTouchingJob job) {
  const auto labels = call.output<uint32_t>(job.mask.shape().pixels());
  return [job = std::move(job), labels](const Context& context) -> SplitTouchingJob::Fields {
    return {.count = splitTouching(context, job.mask, job.settings, labels), .labels = labels};
  };
}

JobTable regionsJobs() { return tableOf(RegionsJobs{}); }

}  // namespace islets::jobs
