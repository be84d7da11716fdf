#pragma once

#include <cstdint>
#include <vector>

#include "core/measure/label_runs.h"

namespace islets::measure {

// The outlines of a range of labels, flattened. Points are pairs of x and y.
struct OutlineBatch {
  std::vector<uint32_t> points;
  std::vector<uint32_t> pointsPerRing;
  std::vector<uint32_t> ringsPerPolygon;
  std::vector<uint32_t> polygonsPerLabel;
  std::vector<uint32_t> hullPoints;
  std::vector<uint32_t> hullPointsPerLabel;
  // The five fields of each label's Rectangle.
  std::vector<double> rectangles;
};

struct OutlineSettings {
  // Above 0, the polygons are simplified to within this many pixels.
  double tolerance = 0;
  // Neighbours get the same vertices along their border.
  bool isShared = false;
};

// In order of label.
std::vector<OutlineBatch> traceOutlines(const Context& context, const LabelImage& image,
                                        OutlineSettings settings);

}  // namespace islets::measure
