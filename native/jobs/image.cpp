#include "jobs/generated/image.h"

#include "core/image/grey.h"
#include "core/support/pages.h"

namespace islets::jobs {

auto prepare(Call& call, CopySamplesJob job) {
  const auto out = call.output(job.image.type, job.image.sampleCount());
  return [=](const Context& context) -> CopySamplesJob::Fields {
    copyToNewPages(context, job.image.data, out);
    return {.data = out};
  };
}

auto prepare(Call& call, ToGreyJob job) {
  const auto out = call.output(job.type, job.image.shape.pixels());
  return [=](const Context& context) -> ToGreyJob::Fields {
    toGrey(context, job.image, job.method, job.type, out, job.nodata);
    return {.data = out};
  };
}

JobTable imageJobs() { return tableOf(ImageJobs{}); }

}  // namespace islets::jobs
