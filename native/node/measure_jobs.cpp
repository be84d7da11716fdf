#include <cmath>
#include <memory>

#include "core/measure/coco_rle.h"
#include "core/measure/foreign_ids.h"
#include "core/measure/outlines.h"
#include "core/measure/properties.h"
#include "core/measure/touching.h"
#include "node/job.h"
#include "node/stats_columns.h"

namespace islets::binding {
namespace {

using namespace measure;

// An image and its count.
LabelImage readLabelImage(Call& call) {
  const ImageView image = call.image();
  require(image.channels == 1, "one label for each pixel");
  return {image.samples<uint32_t>(), image.shape, call.integer(static_cast<uint32_t>(image.shape.pixels()))};
}

Spacing readSpacing(Call& call) {
  const auto readSide = [&call] {
    const double side = call.number();
    require(side > 0 && std::isfinite(side), "a positive spacing");
    return side;
  };
  return {readSide(), readSide(), readSide()};
}

Work prepareFromLabels(Call& call) {
  const ImageView image = call.image();
  const auto labels = call.output<uint32_t>("labels", image.shape.pixels(), Fill::kNothing);
  return [=](const Context& context, Result& result) {
    std::vector<double> ids = labelsFromIds(context, image, labels);
    const auto count = static_cast<uint32_t>(ids.size() - 1);
    result.setNumber("count", count);
    result.setArray("ids", std::move(ids));
    setStatsColumns(result, tabulate(context, labels, image.shape, count), count, image.shape.isVolume);
  };
}

// By Property.
constexpr const char* kColumnNames[] = {"area",
                                        "perimeter",
                                        "circularity",
                                        "equivalentDiameter",
                                        "extent",
                                        "majorAxis",
                                        "middleAxis",
                                        "minorAxis",
                                        "eccentricity",
                                        "orientation",
                                        "convexArea",
                                        "solidity",
                                        "maxFeret",
                                        "minFeret",
                                        "euler",
                                        "holes",
                                        "volume",
                                        "surfaceArea",
                                        "min",
                                        "max",
                                        "mean",
                                        "std",
                                        "weightedCentroidX",
                                        "weightedCentroidY",
                                        "weightedCentroidZ"};
static_assert(std::size(kColumnNames) == kPropertyCount);

Work prepareProperties(Call& call) {
  PropertyRequest request;
  request.image = readLabelImage(call);
  request.spacing = readSpacing(call);
  const uint32_t wanted = call.integer((1U << kPropertyCount) - 1);
  if (!call.skipAbsent()) request.intensity = Intensity{call.image(), call.integer()};
  for (size_t property = 0; property < kPropertyCount; ++property) {
    if ((wanted >> property & 1) == 0) continue;
    request.columns[property] =
        call.output<double>(kColumnNames[property], size_t{request.image.count} + 1, Fill::kNothing);
  }
  return [request](const Context& context, Result&) { measureProperties(context, request); };
}

// Joins one field of all the batches into an array of the result.
class BatchJoiner {
 public:
  BatchJoiner(std::vector<OutlineBatch> batches, Result& result)
      : batches_(std::make_shared<const std::vector<OutlineBatch>>(std::move(batches))), result_(result) {}

  template <class T>
  void setItems(const char* name, std::vector<T> OutlineBatch::*field) const {
    result_.setArray<T>(name, lengthOf(field), [batches = batches_, field](std::span<T> items) {
      T* out = items.data();
      for (const OutlineBatch& batch : *batches)
        out = std::copy((batch.*field).begin(), (batch.*field).end(), out);
    });
  }

  // Turns the sizes of lists into where each starts, and where the last one ends.
  void setStarts(const char* name, std::vector<uint32_t> OutlineBatch::*sizes) const {
    result_.setArray<uint32_t>(name, lengthOf(sizes) + 1,
                               [batches = batches_, sizes](std::span<uint32_t> starts) {
                                 uint32_t* out = starts.data();
                                 uint32_t total = *out++ = 0;
                                 for (const OutlineBatch& batch : *batches) {
                                   for (const uint32_t size : batch.*sizes) *out++ = total += size;
                                 }
                               });
  }

 private:
  template <class T>
  size_t lengthOf(std::vector<T> OutlineBatch::*field) const {
    size_t length = 0;
    for (const OutlineBatch& batch : *batches_) length += (batch.*field).size();
    return length;
  }

  std::shared_ptr<const std::vector<OutlineBatch>> batches_;
  Result& result_;
};

Work prepareOutlines(Call& call) {
  const LabelImage image = readLabelImage(call);
  const double tolerance = call.number();
  return [=](const Context& context, Result& result) {
    const BatchJoiner joiner(traceOutlines(context, image, tolerance), result);
    joiner.setItems("points", &OutlineBatch::points);
    joiner.setStarts("ringStarts", &OutlineBatch::pointsPerRing);
    joiner.setStarts("polygonStarts", &OutlineBatch::ringsPerPolygon);
    joiner.setStarts("outlineStarts", &OutlineBatch::polygonsPerLabel);
    joiner.setItems("hullPoints", &OutlineBatch::hullPoints);
    joiner.setStarts("hullStarts", &OutlineBatch::hullPointsPerLabel);
    joiner.setItems("rectangles", &OutlineBatch::rectangles);
  };
}

Work prepareContacts(Call& call) {
  const LabelImage image = readLabelImage(call);
  const Spacing spacing = readSpacing(call);
  const uint32_t mostAxes = call.integer(3);
  return [=](const Context& context, Result& result) {
    TouchingPairs pairs = findTouchingPairs(context, image, mostAxes, spacing);
    result.setArray("a", std::move(pairs.a));
    result.setArray("b", std::move(pairs.b));
    result.setArray("faces", std::move(pairs.faces));
    result.setArray("area", std::move(pairs.area));
  };
}

Work prepareCocoRle(Call& call) {
  const LabelImage image = readLabelImage(call);
  const bool isCompressed = call.flag();
  return [=](const Context& context, Result& result) {
    const auto setLists = [&result](auto lists) {
      result.setArray("items", std::move(lists.items));
      result.setArray("starts", std::move(lists.starts));
    };
    if (isCompressed) {
      setLists(compressCocoCounts(cocoCounts(context, image)));
    } else {
      setLists(cocoCounts(context, image));
    }
  };
}

constexpr JobType kJobs[] = {
    {"fromLabels", prepareFromLabels}, {"properties", prepareProperties}, {"outlines", prepareOutlines},
    {"contacts", prepareContacts},     {"cocoRle", prepareCocoRle},
};

}  // namespace

std::span<const JobType> measureJobs() { return kJobs; }

}  // namespace islets::binding
