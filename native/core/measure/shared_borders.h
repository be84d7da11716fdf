#pragma once

#include <cstdint>
#include <vector>

#include "core/measure/line_simplifier.h"
#include "core/measure/ring_tracer.h"

namespace islets::measure {

// The borders of a whole 2D label image, cut into arcs at the junctions where three or four meet. Each arc is
// simplified once and the junctions stay, so the polygons on its two sides still fit together. The background
// and the outside count as two more labels, and the image's corners as junctions.
class SharedBorders final : private Corners {
 public:
  SharedBorders(const Context& context, const LabelImage& image, double tolerance);

  // Gives a component's exact rings the vertices that stay, which include junctions along their straight
  // sides. `buffer` is working memory.
  void redraw(Polygons& polygons, std::vector<Point>& buffer) const;

 private:
  size_t indexOf(const Point& point) const { return static_cast<size_t>(point.y * stride_ + point.x); }
  size_t countInRow(int64_t y, int64_t left, int64_t right) const override;

  void classify(const LabelImage& image);
  void indexVertices();
  template <class Visit>
  void forEachVertex(Visit visit);
  void followArc(Point from, std::vector<Point>& arc);
  void keepOnly(std::span<const size_t> stops, std::span<const Point> arc);
  void simplifyArcs(LineSimplifier& simplifier);
  void simplifyLoops(LineSimplifier& simplifier);

  const Context& context_;
  int64_t stride_;
  Scratch<uint8_t> cells_;            // Flags for each point where pixels' corners meet.
  Scratch<uint64_t> vertices_;        // A bit for each that was a vertex before any was dropped.
  Scratch<uint32_t> verticesBefore_;  // For each word of those.
};

}  // namespace islets::measure
