#include "jobs/generated/filters.h"

#include "core/masks/blur.h"
#include "core/masks/morphology.h"
#include "core/masks/subtract_background.h"

namespace islets::jobs {

auto prepare(Call& call, BlurJob job) {
  const auto out = call.output<float>(job.plane.shape().pixels());
  return [=](const Context& context) -> BlurJob::Fields {
    blur(context, job.plane.read(context).view, {job.sigmaX, job.sigmaY, job.sigmaZ}, out);
    return {.data = out};
  };
}

auto prepare(Call& call, SubtractBackgroundJob job) {
  const auto out = call.output<float>(job.plane.shape().pixels());
  return [=](const Context& context) -> SubtractBackgroundJob::Fields {
    subtractBackground(context, job.plane.read(context).view, {job.reachX, job.reachY, job.reachZ},
                       job.contrast, out);
    return {.data = out};
  };
}

auto prepare(Call& call, MorphJob job) {
  const auto out = call.output<uint8_t>(job.mask.shape().pixels());
  return [job = std::move(job), out](const Context& context) -> MorphJob::Fields {
    morph(context, job.mask, job.operation, job.radius, job.spacing, out);
    return {.data = out};
  };
}

JobTable filtersJobs() { return tableOf(FiltersJobs{}); }

}  // namespace islets::jobs
