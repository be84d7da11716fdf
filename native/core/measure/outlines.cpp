#include "core/measure/outlines.h"

#include <optional>

#include "core/geometry/calipers.h"
#include "core/measure/convex_shape.h"
#include "core/measure/ring_simplifier.h"
#include "core/measure/ring_tracer.h"
#include "core/measure/shared_borders.h"

namespace islets::measure {
namespace {

void appendPoints(std::span<const Point> points, std::vector<uint32_t>& flat) {
  for (const Point& point : points) {
    flat.push_back(static_cast<uint32_t>(point.x));
    flat.push_back(static_cast<uint32_t>(point.y));
  }
}

void appendPolygons(const Polygons& polygons, OutlineBatch& batch) {
  appendPoints(polygons.points, batch.points);
  for (const uint32_t points : polygons.pointsPerRing) batch.pointsPerRing.push_back(points);
  for (const uint32_t rings : polygons.ringsPerPolygon) batch.ringsPerPolygon.push_back(rings);
  batch.polygonsPerLabel.push_back(static_cast<uint32_t>(polygons.ringsPerPolygon.size()));
}

void appendHull(Ring hull, OutlineBatch& batch) {
  appendPoints(hull, batch.hullPoints);
  batch.hullPointsPerLabel.push_back(static_cast<uint32_t>(hull.size()));
  const Rectangle box = smallestRectangle(hull);
  for (const double field : {box.centreX, box.centreY, box.width, box.height, box.angle})
    batch.rectangles.push_back(field);
}

}  // namespace

std::vector<OutlineBatch> traceOutlines(const Context& context, const LabelImage& image,
                                        OutlineSettings settings) {
  require(image.shape.depth == 1, "a 2D image");
  const LabelRuns runs(context, image);
  std::optional<SharedBorders> borders;
  if (settings.isShared && image.count > 0) borders.emplace(context, image, settings.tolerance);
  std::vector<OutlineBatch> batches(runs.batchCount());
  context.parallelFor(batches.size(), [&](size_t batch) {
    RingTracer tracer(context);
    RingSimplifier simplifier(context, settings.tolerance);
    ConvexShape convex;
    Polygons polygons;
    std::vector<Point> spare;
    const uint32_t end = runs.firstLabelOf(batch + 1);
    for (uint32_t label = runs.firstLabelOf(batch); label < end; ++label) {
      tracer.trace(runs.of(label), polygons);
      if (borders) {
        borders->redraw(polygons, spare);
      } else if (settings.tolerance > 0) {
        simplifier.simplify(polygons);
      }
      appendPolygons(polygons, batches[batch]);
      convex.assign(runs.of(label));
      appendHull(convex.outline(), batches[batch]);
    }
  });
  return batches;
}

}  // namespace islets::measure
