#pragma once

#include <array>

#include "core/measure/label_runs.h"

namespace islets::measure {

// One channel of an image.
struct Intensity {
  ImageView image;
  uint32_t channel = 0;
};

// All are NaN if a sample is.
struct IntensitySummary {
  double min;
  double max;
  double mean;
  // In pixels. NaN if the samples add up to 0.
  std::array<double, 3> centroid;
};

IntensitySummary summarise(const Context& context, const Intensity& intensity, Runs runs);

// Of the population. A second pass about the mean loses nothing to a large offset.
double standardDeviation(const Context& context, const Intensity& intensity, Runs runs, double mean);

}  // namespace islets::measure
