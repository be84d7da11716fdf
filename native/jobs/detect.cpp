#include "jobs/generated/detect.h"

#include "core/regions/detect_objects.h"

namespace islets::jobs {

auto prepare(Call& call, DetectObjectsJob job) {
  const auto labels = call.output<uint32_t>(job.picture.image.shape.pixels());
  return [=](const Context& context) -> DetectObjectsJob::Fields {
    const auto [count, settings] = detectObjects(context, job.picture, job.settings, labels);
    return {.count = count,
            .labels = labels,
            .source = settings.source.value_or(0),
            .isBright = settings.isBright.value_or(true) ? 1 : 0,
            .diameter = settings.diameter,
            .minContrast = settings.minContrast,
            .minArea = settings.minArea};
  };
}

JobTable detectJobs() { return tableOf(DetectJobs{}); }

}  // namespace islets::jobs
