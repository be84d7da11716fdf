#pragma once

#include <array>

#include "core/measure/run_graph.h"

namespace islets::measure {

// Crofton's formula: a surface's area follows from how often lines of all directions cross it. The lines here
// join voxel centres in 13 directions, and each direction stands for those on the sphere that are nearest to
// it (Legland, Kiêu and Devaux, 2007).
class CroftonSurface {
 public:
  explicit CroftonSurface(const Spacing& spacing);

  double areaOf(const Context& context, Runs runs) const;

 private:
  std::array<double, std::tuple_size_v<Exits>> areaPerExit_{};
};

}  // namespace islets::measure
