#include "core/measure/properties.h"

#include <cmath>
#include <limits>
#include <numbers>

#include "core/geometry/calipers.h"
#include "core/measure/convex_shape.h"
#include "core/measure/crofton.h"
#include "core/measure/intensity.h"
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

// What is worked out once for all components, if some property needs it.
struct Shared {
  std::optional<Perimeters> perimeters;
  std::optional<CroftonSurface> surface;
  std::optional<Intensity> intensity;
  GreyImage grey;
};

// One channel is read where it lies, unless its samples need work first.
Intensity readIntensity(const Context& context, const IntensitySource& source, GreyImage& grey) {
  const Plane& plane = source.plane;
  if (plane.source >= 0 && !plane.nodata) {
    require(static_cast<uint32_t>(plane.source) < plane.image.channels, "one of the image's channels");
    return {plane.image, static_cast<uint32_t>(plane.source), source.hasNodata};
  }
  grey = plane.read(context);
  return {grey.view, 0, source.hasNodata};
}

// Fills in one component's row at a time, with one thread's working memory.
class PropertyCalculator {
 public:
  PropertyCalculator(const Context& context, const PropertyRequest& request, const Shared& shared)
      : context_(context), request_(request), spacing_(request.spacing), shared_(shared) {}

  void measureComponent(uint32_t label, Runs runs) {
    label_ = label;
    const AreaAndBox size = areaAndBoxOf(runs);
    set(kExtent, size.pixels / static_cast<double>(size.box.pixels()));
    if (request_.image.shape.depth == 1) {
      measurePlanar(runs, size);
      if (wants(kConvexArea, kSolidity, kMaxFeret, kMinFeret)) measureHull(runs, size);
    }
    // In a volume of one slice, a name with a meaning in both takes the volume's.
    if (request_.image.shape.isVolume) measureVolume(runs, size);
    if (shared_.intensity) measureIntensity(*shared_.intensity, runs);
  }

 private:
  template <class... Properties>
  bool wants(Properties... properties) const {
    return wantsAny(request_, properties...);
  }

  void set(Property property, double value) const {
    if (wants(property)) request_.columns[property][label_] = value;
  }

  void measurePlanar(Runs runs, const AreaAndBox& size) {
    const double area = size.pixels * spacing_.x * spacing_.y;
    set(kArea, area);
    set(kEquivalentDiameter, std::sqrt(4 * area / pi));
    if (shared_.perimeters) {
      const double perimeter = shared_.perimeters->of(context_, runs);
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

  void measureHull(Runs runs, const AreaAndBox& size) {
    convex_.assign(runs);
    if (wants(kConvexArea, kSolidity)) {
      const bool fillsBox = size.pixels == size.box.pixels();
      const auto pixels = static_cast<double>(fillsBox ? size.pixels : convex_.convexPixels());
      set(kConvexArea, pixels * spacing_.x * spacing_.y);
      set(kSolidity, size.pixels / pixels);
    }
    if (wants(kMaxFeret)) set(kMaxFeret, convex_.maxFeret(spacing_));
    if (wants(kMinFeret)) set(kMinFeret, leastWidth(convex_.outline(), spacing_));
  }

  void measureVolume(Runs runs, const AreaAndBox& size) {
    const double volume = size.pixels * spacing_.x * spacing_.y * spacing_.z;
    set(kVolume, volume);
    if (wants(kEquivalentDiameter)) set(kEquivalentDiameter, std::cbrt(6 * volume / pi));
    if (wants(kSurfaceArea)) set(kSurfaceArea, surfaceArea(context_, runs, spacing_));
    if (shared_.surface) {
      const double area = shared_.surface->areaOf(context_, runs);
      const double diameter = std::cbrt(6 * volume / pi);
      set(kSmoothSurfaceArea, area);
      set(kSphericity, pi * diameter * diameter / area);
    }
    if (wants(kEuler)) set(kEuler, static_cast<double>(eulerNumberOfVolume(context_, runs, flattened_)));
    if (wants(kMajorAxis, kMiddleAxis, kMinorAxis)) {
      const std::array<double, 3> axes = ellipsoidAxesOf(covarianceOf(context_, runs, spacing_));
      set(kMinorAxis, axes[0]);
      set(kMiddleAxis, axes[1]);
      set(kMajorAxis, axes[2]);
    }
  }

  void measureIntensity(const Intensity& intensity, Runs runs) {
    if (wants(kMedian)) set(kMedian, median(context_, intensity, runs, samples_));
    if (!wants(kMin, kMax, kSum, kMean, kStd, kWeightedCentroidX, kWeightedCentroidY, kWeightedCentroidZ))
      return;
    const IntensitySummary summary = summarise(context_, intensity, runs);
    set(kMin, summary.min);
    set(kMax, summary.max);
    set(kSum, summary.sum);
    set(kMean, summary.mean);
    set(kWeightedCentroidX, summary.centroid[0] * spacing_.x);
    set(kWeightedCentroidY, summary.centroid[1] * spacing_.y);
    set(kWeightedCentroidZ, summary.centroid[2] * spacing_.z);
    if (wants(kStd)) set(kStd, standardDeviation(context_, intensity, runs, summary.mean));
  }

  const Context& context_;
  const PropertyRequest& request_;
  const Spacing& spacing_;
  const Shared& shared_;
  uint32_t label_ = 0;
  ConvexShape convex_;
  Pieces pieces_;
  std::vector<Run> flattened_;
  std::vector<double> samples_;
};

}  // namespace

void measureProperties(const Context& context, const PropertyRequest& request) {
  const LabelImage& image = request.image;
  Shared shared;
  if (request.intensity) {
    Shape shape = request.intensity->plane.shape();
    shape.isVolume = image.shape.isVolume;
    require(shape == image.shape, "an intensity for each pixel");
    shared.intensity = readIntensity(context, *request.intensity, shared.grey);
  }
  for (const std::span<double> column : request.columns) {
    require(column.empty() || column.size() == size_t{image.count} + 1, "an entry for each label");
    std::fill(column.begin(), column.end(), std::numeric_limits<double>::quiet_NaN());
  }

  const LabelRuns runs(context, image);
  if (image.shape.depth == 1 && wantsAny(request, kPerimeter, kCircularity))
    shared.perimeters.emplace(context, image, request.spacing);
  if (wantsAny(request, kSmoothSurfaceArea, kSphericity)) shared.surface.emplace(request.spacing);
  context.parallelFor(runs.batchCount(), [&](size_t batch) {
    PropertyCalculator calculator(context, request, shared);
    const uint32_t end = runs.firstLabelOf(batch + 1);
    for (uint32_t label = runs.firstLabelOf(batch); label < end; ++label)
      calculator.measureComponent(label, runs.of(label));
  });
}

}  // namespace islets::measure
