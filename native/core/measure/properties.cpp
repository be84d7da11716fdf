#include "core/measure/properties.h"

#include <cmath>
#include <limits>
#include <numbers>

#include "core/measure/calipers.h"
#include "core/measure/convex_shape.h"
#include "core/measure/moments.h"
#include "core/measure/perimeter.h"
#include "core/measure/run_graph.h"

namespace islets::measure {
namespace {

using std::numbers::pi;

template <class... Properties>
bool wantsAny(const PropertyRequest& request, Properties... properties) {
  return (!request.columns[properties].empty() || ...);
}

// Fills in one component's row at a time, with one thread's working memory.
class Surveyor {
 public:
  Surveyor(const Context& context, const PropertyRequest& request,
           const std::optional<Perimeters>& perimeters)
      : context_(context), request_(request), spacing_(request.spacing), perimeters_(perimeters) {}

  void survey(uint32_t label, Runs runs) {
    label_ = label;
    const Bulk bulk = bulkOf(runs);
    set(kExtent, bulk.pixels / static_cast<double>(bulk.box.pixels()));
    if (request_.image.shape.isVolume) {
      surveySolid(runs, bulk);
    } else {
      surveyFlat(runs, bulk);
      if (wants(kConvexArea, kSolidity, kMaxFeret, kMinFeret)) surveyHull(runs, bulk);
    }
    if (request_.intensity &&
        wants(kMin, kMax, kMean, kStd, kWeightedCentroidX, kWeightedCentroidY, kWeightedCentroidZ)) {
      surveyIntensity(*request_.intensity, runs);
    }
  }

 private:
  template <class... Properties>
  bool wants(Properties... properties) const {
    return wantsAny(request_, properties...);
  }

  void set(Property property, double value) const {
    if (wants(property)) request_.columns[property][label_] = value;
  }

  void surveyFlat(Runs runs, const Bulk& bulk) {
    const double area = bulk.pixels * spacing_.x * spacing_.y;
    set(kArea, area);
    set(kEquivalentDiameter, std::sqrt(4 * area / pi));
    if (perimeters_) {
      const double perimeter = perimeters_->of(context_, runs);
      set(kPerimeter, perimeter);
      set(kCircularity, perimeter > 0 ? 4 * pi * area / (perimeter * perimeter) : 0);
    }
    if (wants(kMajorAxis, kMinorAxis, kEccentricity, kOrientation)) {
      const Ellipse ellipse = ellipseOf(covarianceOf(context_, runs, spacing_));
      set(kMajorAxis, ellipse.majorAxis);
      set(kMinorAxis, ellipse.minorAxis);
      set(kEccentricity, ellipse.eccentricity);
      set(kOrientation, ellipse.orientation);
    }
    if (wants(kEuler, kHoles)) {
      const auto euler = static_cast<double>(eulerNumberOfSlice(context_, runs));
      set(kEuler, euler);
      if (wants(kHoles)) set(kHoles, pieces_.find(context_, runs, Touch::kBySideOrCorner) - euler);
    }
  }

  void surveyHull(Runs runs, const Bulk& bulk) {
    convex_.assign(runs);
    if (wants(kConvexArea, kSolidity)) {
      const bool fillsBox = bulk.pixels == bulk.box.pixels();
      const auto pixels = static_cast<double>(fillsBox ? bulk.pixels : convex_.convexPixels());
      set(kConvexArea, pixels * spacing_.x * spacing_.y);
      set(kSolidity, bulk.pixels / pixels);
    }
    if (wants(kMaxFeret)) set(kMaxFeret, convex_.maxFeret(spacing_));
    if (wants(kMinFeret)) set(kMinFeret, leastWidth(convex_.outline(), spacing_));
  }

  void surveySolid(Runs runs, const Bulk& bulk) {
    const double volume = bulk.pixels * spacing_.x * spacing_.y * spacing_.z;
    set(kVolume, volume);
    if (wants(kEquivalentDiameter)) set(kEquivalentDiameter, std::cbrt(6 * volume / pi));
    if (wants(kSurfaceArea)) set(kSurfaceArea, surfaceArea(context_, runs, spacing_));
    if (wants(kEuler)) set(kEuler, static_cast<double>(eulerNumberOfVolume(context_, runs, flattened_)));
    if (wants(kMajorAxis, kMiddleAxis, kMinorAxis)) {
      const std::array<double, 3> axes = ellipsoidAxesOf(covarianceOf(context_, runs, spacing_));
      set(kMinorAxis, axes[0]);
      set(kMiddleAxis, axes[1]);
      set(kMajorAxis, axes[2]);
    }
  }

  void surveyIntensity(const Intensity& intensity, Runs runs) const {
    const IntensitySummary summary = summarise(context_, intensity, runs);
    set(kMin, summary.min);
    set(kMax, summary.max);
    set(kMean, summary.mean);
    set(kWeightedCentroidX, summary.centroid[0] * spacing_.x);
    set(kWeightedCentroidY, summary.centroid[1] * spacing_.y);
    set(kWeightedCentroidZ, summary.centroid[2] * spacing_.z);
    if (wants(kStd)) set(kStd, standardDeviation(context_, intensity, runs, summary.mean));
  }

  const Context& context_;
  const PropertyRequest& request_;
  const Spacing& spacing_;
  const std::optional<Perimeters>& perimeters_;
  uint32_t label_ = 0;
  ConvexShape convex_;
  Pieces pieces_;
  std::vector<Run> flattened_;
};

}  // namespace

void measureProperties(const Context& context, const PropertyRequest& request) {
  const LabelImage& image = request.image;
  if (const std::optional<Intensity>& intensity = request.intensity) {
    require(intensity->image.shape == image.shape && intensity->channel < intensity->image.channels,
            "an intensity for each pixel");
  }
  for (const std::span<double> column : request.columns) {
    require(column.empty() || column.size() == size_t{image.count} + 1, "an entry for each label");
    std::fill(column.begin(), column.end(), std::numeric_limits<double>::quiet_NaN());
  }

  const LabelRuns runs(context, image);
  std::optional<Perimeters> perimeters;
  if (!image.shape.isVolume && wantsAny(request, kPerimeter, kCircularity))
    perimeters.emplace(context, image, request.spacing);
  context.parallelFor(runs.batchCount(), [&](size_t batch) {
    Surveyor surveyor(context, request, perimeters);
    const uint32_t end = runs.firstLabelOf(batch + 1);
    for (uint32_t label = runs.firstLabelOf(batch); label < end; ++label)
      surveyor.survey(label, runs.of(label));
  });
}

}  // namespace islets::measure
