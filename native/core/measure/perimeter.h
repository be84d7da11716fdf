#pragma once

#include <array>
#include <cstdint>

#include "core/measure/label_runs.h"

namespace islets::measure {

// The length of a line through the centres of a 2D component's rim pixels, those with a side on something
// else. Each adds a length that depends on which of its eight neighbours are on the rim too, as in
// scikit-image.
class Perimeters {
 public:
  Perimeters(const Context& context, const LabelImage& image, const Spacing& spacing);

  double of(const Context& context, Runs runs) const;

 private:
  // Rim neighbours: up to 2 in the row, 2 in the column and 4 diagonal.
  static constexpr size_t kPatternCount = 3 * 3 * 5;

  Shape shape_;
  Scratch<uint8_t> patterns_;
  std::array<double, kPatternCount> lengths_{};
};

}  // namespace islets::measure
