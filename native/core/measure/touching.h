#pragma once

#include <cstdint>
#include <vector>

#include "core/measure/label_runs.h"

namespace islets::measure {

// One row for each pair of labels a < b that touch, in order of a and then b.
struct TouchingPairs {
  std::vector<uint32_t> a;
  std::vector<uint32_t> b;
  std::vector<double> faces;
  std::vector<double> area;
};

// Pixels touch if they are one step apart along at most `mostAxes` axes: 1 for a shared face.
TouchingPairs findTouchingPairs(const Context& context, const LabelImage& image, uint32_t mostAxes,
                                const Spacing& spacing);

}  // namespace islets::measure
