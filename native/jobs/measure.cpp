#include "jobs/generated/measure.h"

#include <memory>
#include "core/measure/coco_rle.h"
#include "core/measure/foreign_ids.h"
#include "core/measure/outlines.h"
#include "core/measure/properties.h"
#include "core/measure/touching.h"
#include "jobs/stats_columns.h"

namespace islets::jobs {

using namespace measure;

namespace {

AnyArray asSamples(std::vector<double> values, SampleType type) {
  const auto shared = std::make_shared<const std::vector<double>>(std::move(values));
  return {type, shared->size(), [shared, type](std::span<std::byte> out) {
            visitSampleType(type, [&]<class T>(T) {
              std::transform(shared->begin(), shared->end(), reinterpret_cast<T*>(out.data()),
                             [](double value) { return static_cast<T>(value); });
            });
          }};
}

// Joins one field of all the batches into an array of the result.
class BatchJoiner {
 public:
  explicit BatchJoiner(std::vector<OutlineBatch> batches)
      : batches_(std::make_shared<const std::vector<OutlineBatch>>(std::move(batches))) {}

  template <class T>
  Array<T> items(std::vector<T> OutlineBatch::*field) const {
    const auto fill = [batches = batches_, field](std::span<T> items) {
      T* out = items.data();
      for (const OutlineBatch& batch : *batches)
        out = std::copy((batch.*field).begin(), (batch.*field).end(), out);
    };
    return {lengthOf(field), fill};
  }

  // Turns the sizes of lists into where each starts, and where the last one ends.
  Array<uint32_t> starts(std::vector<uint32_t> OutlineBatch::*sizes) const {
    const auto fill = [batches = batches_, sizes](std::span<uint32_t> starts) {
      uint32_t* out = starts.data();
      uint32_t total = *out++ = 0;
      for (const OutlineBatch& batch : *batches) {
        for (const uint32_t size : batch.*sizes) *out++ = total += size;
      }
    };
    return {lengthOf(sizes) + 1, fill};
  }

 private:
  template <class T>
  size_t lengthOf(std::vector<T> OutlineBatch::*field) const {
    size_t length = 0;
    for (const OutlineBatch& batch : *batches_) length += (batch.*field).size();
    return length;
  }

  std::shared_ptr<const std::vector<OutlineBatch>> batches_;
};

template <class T>
Array<T> toArray(Scratch<T> items, size_t length) {
  const auto kept = std::make_shared<const Scratch<T>>(std::move(items));
  return {length, [kept](std::span<T> out) { std::copy_n(kept->begin(), out.size(), out.begin()); }};
}

template <class Item>
CocoRleJob::Fields toFields(ListsByLabel<Item> lists) {
  const size_t starts = lists.starts.size();
  const size_t items = lists.starts[starts - 1];
  return {.items = toArray(std::move(lists.items), items),
          .starts = toArray(std::move(lists.starts), starts)};
}

}  // namespace

auto prepare(Call& call, FromLabelsJob job) {
  const auto labels = call.output<uint32_t>(job.plane.shape().pixels());
  return [=](const Context& context) {
    const GreyImage image = job.plane.read(context);
    Scratch<Totals> totals;
    std::vector<double> ids = labelsFromIds(context, image.view, labels, &totals);
    const auto count = static_cast<uint32_t>(ids.size() - 1);
    FromLabelsJob::Fields fields{
        .count = count, .labels = labels, .ids = asSamples(std::move(ids), job.plane.image.type)};
    setStatsColumns(fields, std::move(totals), count, image.view.shape.isVolume);
    return fields;
  };
}

auto prepare(Call& call, const PropertiesJob& job) {
  PropertyRequest request{job.labeling, job.spacing, job.intensity, {}};
  PropertiesJob::Fields fields;
  for (const auto& [name, property] : job.names) {
    if (!request.columns[property].empty()) continue;
    const auto column = call.output<double>(size_t{job.labeling.count} + 1);
    request.columns[property] = column;
    fields.columns.push_back({name, column});
  }
  return [=](const Context& context) {
    measureProperties(context, request);
    return fields;
  };
}

auto prepare(Call&, OutlinesJob job) {
  return [=](const Context& context) -> OutlinesJob::Fields {
    const BatchJoiner joined(traceOutlines(context, job.labeling, job.settings));
    return {.points = joined.items(&OutlineBatch::points),
            .ringStarts = joined.starts(&OutlineBatch::pointsPerRing),
            .polygonStarts = joined.starts(&OutlineBatch::ringsPerPolygon),
            .outlineStarts = joined.starts(&OutlineBatch::polygonsPerLabel),
            .hullPoints = joined.items(&OutlineBatch::hullPoints),
            .hullStarts = joined.starts(&OutlineBatch::hullPointsPerLabel),
            .rectangles = joined.items(&OutlineBatch::rectangles)};
  };
}

auto prepare(Call&, ContactsJob job) {
  return [=](const Context& context) -> ContactsJob::Fields {
    const auto pairs =
        std::make_shared<const TouchingPairs>(findTouchingPairs(context, job.labeling, job.mostAxes));
    const size_t count = pairs->count();
    const auto areasWith = [&](Spacing spacing) {
      return Array<double>(
          count, [pairs, spacing](std::span<double> out) { pairs->writeArea(spacing, out.data()); });
    };
    return {.a = {count, [pairs](std::span<uint32_t> out) { pairs->writeA(out.data()); }},
            .b = {count, [pairs](std::span<uint32_t> out) { pairs->writeB(out.data()); }},
            .faces = areasWith({}),
            .area = areasWith(job.spacing)};
  };
}

auto prepare(Call&, CocoRleJob job) {
  return [=](const Context& context) {
    ListsByLabel<uint32_t> counts = cocoCounts(context, job.labeling);
    return job.isCompressed ? toFields(compressCocoCounts(context, counts)) : toFields(std::move(counts));
  };
}

JobTable measureJobs() { return tableOf(MeasureJobs{}); }

}  // namespace islets::jobs
