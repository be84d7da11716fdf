#include "jobs/generated/selection.h"

#include "core/label/recount.h"
#include "core/label/selection.h"
#include "core/label/totals.h"
#include "jobs/stats_columns.h"

namespace islets::jobs {

auto prepare(Call&, TabulateJob job) {
  return [=](const Context& context) {
    const Shape& shape = job.labels.shape;
    TabulateJob::Fields fields;
    setStatsColumns(fields, tabulate(context, job.labels.samples<uint32_t>(), shape, job.count), job.count,
                    shape.isVolume);
    return fields;
  };
}

auto prepare(Call& call, RenumberJob job) {
  const auto out = call.output<uint32_t>(job.labels.shape.pixels());
  return [=](const Context& context) {
    RenumberJob::Fields fields{.labels = out};
    setStatsColumns(fields, renumber(context, job.labels, job.newLabels, job.count, out), job.count,
                    job.labels.shape.isVolume);
    return fields;
  };
}

auto prepare(Call& call, ValuesOfLabelsJob job) {
  require(job.channels > 0 && job.channels <= job.values.length, "values for the background");
  const auto out = call.output(job.values.type, job.labels.size() * job.channels);
  return [=](const Context& context) -> ValuesOfLabelsJob::Fields {
    lookUp(context, job.labels, job.values.bytes(), sampleSize(job.values.type) * job.channels, out);
    return {.data = out};
  };
}

auto prepare(Call& call, MaskOfLabelsJob job) {
  const auto out = call.output<uint8_t>(job.labels.size());
  return [=](const Context& context) -> MaskOfLabelsJob::Fields {
    maskOfLabels(context, job.labels, out);
    return {.data = out};
  };
}

JobTable selectionJobs() { return tableOf(SelectionJobs{}); }

}  // namespace islets::jobs
