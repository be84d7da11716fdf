#pragma once

#include <array>
#include <optional>
#include <span>

#include "core/image/plane.h"
#include "core/measure/label_runs.h"

namespace islets::measure {

// In the order of lib/measure/property-names.ts.
enum Property : uint8_t {
  kArea,
  kPerimeter,
  kCircularity,
  kEquivalentDiameter,
  kExtent,
  kMajorAxis,
  kMiddleAxis,
  kMinorAxis,
  kEccentricity,
  kOrientation,
  kConvexArea,
  kSolidity,
  kMaxFeret,
  kMinFeret,
  kEuler,
  kHoles,
  kVolume,
  kSurfaceArea,
  kMin,
  kMax,
  kMean,
  kStd,
  kWeightedCentroidX,
  kWeightedCentroidY,
  kWeightedCentroidZ,
  kSum,
  kMedian,
  kSmoothSurfaceArea,
  kSphericity,
  kPropertyCount,
};

struct IntensitySource {
  Plane plane;
  // The image declares missing samples, if only as NaN.
  bool hasNodata = false;
};

struct PropertyRequest {
  LabelImage image;
  Spacing spacing;
  std::optional<IntensitySource> intensity;
  // Those wanted have an entry for each label from 0. The others are empty.
  std::array<std::span<double>, kPropertyCount> columns;
};

// Fills the columns. The background gets NaN, and so does a property that the request gives no meaning.
void measureProperties(const Context& context, const PropertyRequest& request);

}  // namespace islets::measure
