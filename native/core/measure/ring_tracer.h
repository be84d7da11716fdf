#pragma once

#include <cstdint>
#include <vector>

#include "core/geometry/points.h"
#include "core/measure/label_runs.h"
#include "core/measure/run_graph.h"

namespace islets::measure {

// One component's outline. Each polygon is an outer ring, clockwise on the screen, and then its holes,
// anticlockwise.
struct Polygons {
  std::vector<Point> points;
  std::vector<uint32_t> pointsPerRing;
  std::vector<uint32_t> ringsPerPolygon;
};

// Follows the pixel edges of one 2D component at a time. Each 4-connected piece becomes a polygon, and each
// 4-connected gap in it a hole. Rings then meet only at single points and never meet themselves, which is
// what the Simple Features standard asks of a valid polygon.
class RingTracer {
 public:
  explicit RingTracer(const Context& context) : context_(context) {}

  void trace(Runs runs, Polygons& polygons);

 private:
  // The upright edges of run i are 2i, which leads up its left side, and 2i + 1, down its right.
  uint32_t xOf(uint32_t edge) const { return edge % 2 == 0 ? runs_[edge / 2].begin : runs_[edge / 2].end; }
  void linkEdges();
  void linkAlongLine(uint32_t above, uint32_t aboveEnd, uint32_t below, uint32_t belowEnd);
  void findRings();
  void appendRing(uint32_t first, Polygons& polygons) const;

  const Context& context_;
  Runs runs_;
  Pieces pieces_;
  std::vector<uint32_t> next_;
  std::vector<uint8_t> isSeen_;
  std::vector<std::pair<uint32_t, uint32_t>> rings_;  // The piece and first edge of each.
};

}  // namespace islets::measure
