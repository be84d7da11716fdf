#pragma once

#include <cstdint>
#include <vector>

#include "core/measure/label_runs.h"

namespace islets::measure {

// One row for each pair of labels a < b that touch, in order of a and then b. Noise has more pairs than
// pixels, so they are kept in a few bytes each until the columns are written.
class TouchingPairs {
 public:
  // Whole numbers at seven bits a byte, lowest first. The eighth bit says that more follow.
  using Numbers = std::vector<uint8_t>;

  // The pairs whose `a` lies in a range of labels.
  struct Batch {
    uint32_t firstLabel = 0;
    size_t pairs = 0;
    Numbers pairsPerLabel;
    Numbers stepsToB;  // From `a`, and then from the `b` before.
    Numbers faces;     // Across x, y and z.
  };

  explicit TouchingPairs(std::vector<Batch> batches) : batches_(std::move(batches)) {}

  size_t count() const;
  // Each of these writes count() entries.
  void writeA(uint32_t* out) const;
  void writeB(uint32_t* out) const;
  // With a spacing of 1, this is the number of faces.
  void writeArea(const Spacing& spacing, double* out) const;

 private:
  std::vector<Batch> batches_;
};

// Pixels touch if they are one step apart along at most `mostAxes` axes: 1 for a shared face.
TouchingPairs findTouchingPairs(const Context& context, const LabelImage& image, uint32_t mostAxes);

}  // namespace islets::measure
