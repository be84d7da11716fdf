#include "jobs/generated/maps.h"

#include <memory>

#include "core/measure/expand_labels.h"
#include "core/measure/label_holes.h"
#include "jobs/stats_columns.h"

namespace islets::jobs {

using namespace measure;

namespace {

template <class Fields>
Fields withStats(const Context& context, Fields fields, const LabelImage& image) {
  setStatsColumns(fields, checkedTotals(context, image), image.count, image.shape.isVolume);
  return fields;
}

AnyArray rowsOf(const Column& table, size_t channels, std::span<const uint32_t> rows) {
  const size_t rowSize = channels * sampleSize(table.type);
  const auto bytes = std::make_shared<std::vector<std::byte>>(rows.size() * rowSize);
  std::byte* next = bytes->data();
  for (const uint32_t row : rows)
    next = std::copy_n(static_cast<const std::byte*>(table.data) + row * rowSize, rowSize, next);
  return {table.type, rows.size() * channels,
          [bytes](std::span<std::byte> out) { std::copy(bytes->begin(), bytes->end(), out.begin()); }};
}

}  // namespace

auto prepare(Call& call, SieveJob job) {
  const auto labels = call.output<uint32_t>(job.labeling.labels.size());
  std::optional<Column> values;
  if (job.values) values = Column{job.values->data, job.values->type, job.values->length};
  return [=](const Context& context) {
    Sieved sieved = sieve(context, job.labeling, values, job.settings, labels);
    const auto count = static_cast<uint32_t>(sieved.sources.size() - 1);
    SieveJob::Fields fields{.count = count, .labels = labels};
    if (values)
      fields.values = rowsOf(*values, values->length / (size_t{job.labeling.count} + 1), sieved.sources);
    setStatsColumns(fields, std::move(sieved.totals), count, job.labeling.shape.isVolume);
    return fields;
  };
}

auto prepare(Call& call, FillLabelHolesJob job) {
  const auto labels = call.output<uint32_t>(job.labeling.labels.size());
  return [=](const Context& context) {
    fillLabelHoles(context, job.labeling, job.connectivity, job.maxArea, labels);
    return withStats<FillLabelHolesJob::Fields>(context, {.labels = labels},
                                                {labels, job.labeling.shape, job.labeling.count});
  };
}

auto prepare(Call& call, ExpandLabelsJob job) {
  const auto labels = call.output<uint32_t>(job.labeling.labels.size());
  return [=](const Context& context) {
    expandLabels(context, job.labeling, job.spacing, job.distance, labels);
    return withStats<ExpandLabelsJob::Fields>(context, {.labels = labels},
                                              {labels, job.labeling.shape, job.labeling.count});
  };
}

auto prepare(Call& call, FromCocoRleJob job) {
  const auto labels = call.output<uint32_t>(job.shape.pixels());
  return [=](const Context& context) {
    std::vector<uint32_t> places = paintCocoMasks(context, job.masks, job.shape, labels);
    const LabelImage image{labels, job.shape, static_cast<uint32_t>(places.size() - 1)};
    return withStats<FromCocoRleJob::Fields>(context, {.places = std::move(places), .labels = labels}, image);
  };
}

JobTable mapsJobs() { return tableOf(MapsJobs{}); }

}  // namespace islets::jobs
