#include <atomic>
#include <cmath>
#include <numeric>
#include <random>
#include <vector>

#include "core/measure/coco_rle.h"
#include "core/measure/foreign_ids.h"
#include "core/measure/intensity.h"
#include "core/measure/moments.h"
#include "core/measure/outlines.h"
#include "core/measure/perimeter.h"
#include "core/measure/properties.h"
#include "core/measure/ring_simplifier.h"
#include "core/measure/touching.h"
#include "test/harness.h"

namespace islets::test {
namespace {

using namespace measure;

struct Labelled {
  Shape shape;
  std::vector<uint32_t> labels;
  std::vector<double> ids;

  uint32_t count() const { return static_cast<uint32_t>(ids.size() - 1); }
  LabelImage image() const { return {labels, shape, count()}; }
  std::vector<double> areas() const {
    std::vector<double> areas(ids.size());
    for (const uint32_t label : labels) ++areas[label];
    return areas;
  }
};

Labelled randomLabels(const Context& context, std::mt19937& random, Shape shape, uint32_t idCount) {
  const auto density = random() % 110;
  std::vector<int32_t> ids(shape.pixels());
  for (int32_t& id : ids)
    id = random() % 100 < density ? static_cast<int32_t>(random() % idCount) * -70001 + 5 : 0;
  Labelled made{shape, std::vector<uint32_t>(ids.size()), {}};
  made.ids = labelsFromIds(context, ImageView::of(ids.data(), shape), made.labels);
  const auto isKept = [&](int32_t id, uint32_t label) { return made.ids.at(label) == id; };
  expect(std::equal(ids.begin(), ids.end(), made.labels.begin(), isKept), "each pixel keeps its id");
  return made;
}

// Small images, empty and thin ones among them, and one with enough runs for several threads.
void forEachCase(bool isVolume, FunctionRef<void(const Context&, const Labelled&)> body) {
  forEachContext([&](const Context& context) {
    std::mt19937 random(1);
    const auto below = [&](uint32_t limit) { return static_cast<uint32_t>(random() % limit); };
    for (int round = 0; round < 60; ++round) {
      const Shape shape{below(14), below(14), isVolume ? below(5) : 1, isVolume};
      body(context, randomLabels(context, random, shape, 1 + below(4)));
    }
    body(context, randomLabels(context, random, {300, 100, 1, isVolume}, 400));
  });
}

using Columns = std::array<std::vector<double>, kPropertyCount>;

// With each pixel's label as its intensity.
Columns allProperties(const Context& context, const Labelled& labelled) {
  Columns columns;
  const Plane plane{ImageView::of(labelled.labels.data(), labelled.shape)};
  PropertyRequest request{labelled.image(), {}, IntensitySource{plane}, {}};
  for (size_t property = 0; property < kPropertyCount; ++property) {
    columns[property].resize(labelled.ids.size());
    request.columns[property] = columns[property];
  }
  measureProperties(context, request);
  return columns;
}

// Each label's area by the shoelace formula.
std::vector<double> enclosedAreas(const std::vector<OutlineBatch>& batches) {
  std::vector<double> areas{0};
  for (const OutlineBatch& batch : batches) {
    const uint32_t* points = batch.points.data();
    auto size = batch.pointsPerRing.begin();
    auto rings = batch.ringsPerPolygon.begin();
    for (const uint32_t polygons : batch.polygonsPerLabel) {
      double& area = areas.emplace_back(0);
      const auto end = size + std::accumulate(rings, rings + polygons, 0U);
      for (rings += polygons; size != end; points += 2 * *size++) {
        for (size_t to = 0, from = *size - 1; to < *size; from = to++)
          area +=
              (1.0 * points[2 * from] * points[2 * to + 1] - 1.0 * points[2 * to] * points[2 * from + 1]) / 2;
      }
    }
  }
  return areas;
}

const Test kFlat("measure: 2D properties agree with a count and with each other", [] {
  forEachCase(false, [](const Context& context, const Labelled& labelled) {
    const Columns columns = allProperties(context, labelled);
    const std::vector<double> areas = labelled.areas();
    for (uint32_t label = 1; label <= labelled.count(); ++label) {
      const auto value = [&](Property property) { return columns[property][label]; };
      expect(value(kArea) == areas[label], "area");
      expect(value(kExtent) <= value(kSolidity) && value(kSolidity) <= 1,
             "the hull lies between shape and box");
      expect(value(kMinFeret) > 0.99 && value(kMinFeret) <= value(kMaxFeret), "Feret diameters");
      expect(value(kHoles) >= 0 && value(kEuler) + value(kHoles) >= 1, "pieces and holes");
      expect(value(kPerimeter) >= 0 && value(kPerimeter) < 1.5 * areas[label], "perimeter");
      expect(value(kMean) == label && value(kStd) == 0, "intensity");
    }
  });
});

const Test kSolid("measure: surfaces and contacts account for every face", [] {
  forEachCase(true, [](const Context& context, const Labelled& labelled) {
    const Shape& shape = labelled.shape;
    double surface = 0;
    double shared = 0;
    const auto meet = [&](size_t voxel, bool hasNeighbour, size_t step) {
      const uint32_t label = labelled.labels[voxel];
      const uint32_t other = hasNeighbour ? labelled.labels[voxel - step] : 0;
      surface += label != 0 && other != label ? 2 : 0;
      shared += label != 0 && other != label && other != 0 ? 1 : 0;
    };
    for (size_t voxel = 0; voxel < shape.pixels(); ++voxel) {
      meet(voxel, voxel % shape.width > 0, 1);
      meet(voxel, voxel / shape.width % shape.height > 0, shape.width);
      meet(voxel, voxel >= shape.index(0, 0, 1), shape.index(0, 0, 1));
    }
    const std::vector<double> surfaces = allProperties(context, labelled)[kSurfaceArea];
    expect(std::accumulate(surfaces.begin() + 1, surfaces.end(), 0.0) == surface, "surface area");
    const TouchingPairs pairs = findTouchingPairs(context, labelled.image(), 3);
    std::vector<double> faces(pairs.count());
    pairs.writeArea({}, faces.data());
    expect(std::accumulate(faces.begin(), faces.end(), 0.0) == shared, "shared faces");
  });
});

const Test kOutlines("measure: outlines enclose their pixels, and keep an area when simplified", [] {
  forEachCase(false, [](const Context& context, const Labelled& labelled) {
    std::vector<double> areas = labelled.areas();
    areas[0] = 0;
    expect(enclosedAreas(traceOutlines(context, labelled.image(), {})) == areas, "exact area");
    const std::vector<double> simplified = enclosedAreas(traceOutlines(context, labelled.image(), {3}));
    expect(std::all_of(simplified.begin() + 1, simplified.end(), [](double area) { return area > 0; }),
           "area");
  });
});

const Test kCoco("measure: COCO counts paint the labels again", [] {
  forEachCase(false, [](const Context& context, const Labelled& labelled) {
    const Shape& shape = labelled.shape;
    const ListsByLabel<uint32_t> counts = cocoCounts(context, labelled.image());
    std::vector<uint32_t> painted(shape.pixels());
    for (uint32_t label = 1; label <= labelled.count(); ++label) {
      size_t place = 0;
      for (size_t first = counts.starts[label - 1], i = first; i < counts.starts[label];
           place += counts.items[i++]) {
        for (size_t at = place; (i - first) % 2 == 1 && at < place + counts.items[i]; ++at)
          painted.at(shape.index(at / shape.height, at % shape.height)) = label;
      }
      expect(place == shape.pixels(), "the counts cover the image");
    }
    expect(painted == labelled.labels, "the labels");
    const auto text = compressCocoCounts(context, counts);
    expect(text.starts[text.starts.size() - 1] >= counts.items.size(), "a character or more for each count");
  });
});

const Test kCancel("measure: the work on a single component stops when cancelled", [] {
  forEachContext([](const Context& running) {
    const std::vector<uint32_t> labels{1, 1, 1, 0};
    const LabelImage image{labels, {2, 2}, 1};
    const LabelRuns table(running, image);
    const Runs runs = table.of(1);
    const Perimeters perimeters(running, image, {});
    const Intensity intensity{ImageView::of(labels.data(), image.shape)};
    Polygons polygons;
    RingTracer(running).trace(runs, polygons);
    std::vector<Run> buffer;

    const std::atomic<bool> cancelled = true;
    Context context = running;
    context.cancelled = &cancelled;
    expectThrow<Cancelled>([&] { perimeters.of(context, runs); }, "perimeter");
    expectThrow<Cancelled>([&] { covarianceOf(context, runs, {}); }, "moments");
    expectThrow<Cancelled>([&] { eulerNumberOfVolume(context, runs, buffer); }, "Euler number");
    expectThrow<Cancelled>([&] { surfaceArea(context, runs, {}); }, "surface area");
    expectThrow<Cancelled>([&] { summarise(context, intensity, runs); }, "intensity");
    expectThrow<Cancelled>([&] { RingSimplifier(context, 1).simplify(polygons); }, "simplifying");
    expectThrow<Cancelled>([&] { RingTracer(context).trace(runs, polygons); }, "tracing");
  });
});

const Test kStale("measure: labels that are unknown or missing are refused", [] {
  forEachContext([](const Context& context) {
    const std::vector<uint32_t> labels{1, 3, 0};
    for (const uint32_t count : {2U, 3U})
      expectThrow<InputError>([&] { const LabelRuns runs(context, {labels, {3, 1}, count}); }, "an error");
  });
});

}  // namespace
}  // namespace islets::test
