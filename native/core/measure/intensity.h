#pragma once

#include <array>
#include <vector>

#include "core/measure/label_runs.h"

namespace islets::measure {

// One channel of an image.
struct Intensity {
  ImageView image;
  uint32_t channel = 0;
  // NaN marks a missing sample, which is left out. Otherwise it spoils every measure that it is part of.
  bool skipsNaN = false;
};

// Of no samples, the sum is 0 and the others are NaN.
struct IntensitySummary {
  double min;
  double max;
  double sum;
  double mean;
  // In pixels. NaN if the samples add up to 0.
  std::array<double, 3> centroid;
};

IntensitySummary summarise(const Context& context, const Intensity& intensity, Runs runs);

// Of the population. A second pass about the mean loses nothing to a large offset.
double standardDeviation(const Context& context, const Intensity& intensity, Runs runs, double mean);

// The middle sample, or the mean of the two in the middle. `buffer` is working memory.
double median(const Context& context, const Intensity& intensity, Runs runs, std::vector<double>& buffer);

}  // namespace islets::measure
