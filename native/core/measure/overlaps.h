#pragma once

#include <cstdint>
#include <vector>

#include "core/measure/label_runs.h"
#include "core/support/context.h"

namespace islets::measure {

// The pixels that label `a` of one image shares with label `b` of the other.
struct Overlap {
  uint32_t a;
  uint32_t b;
  uint32_t area;
};

struct Overlaps {
  // In order of `a` and then `b`, with no background.
  std::vector<Overlap> pairs;
  // The area of each label.
  std::vector<uint32_t> areasA;
  std::vector<uint32_t> areasB;

  double iou(const Overlap& pair) const {
    return static_cast<double>(pair.area) / (areasA[pair.a] - pair.area + areasB[pair.b]);
  }
};

// Linear in pixels and pairs. Throws an InputError at a label above its image's count.
Overlaps findOverlaps(const Context& context, const LabelImage& a, const LabelImage& b);

}  // namespace islets::measure
