#include "jobs/generated/classes.h"

namespace islets::jobs {

auto prepare(Call& call, ArgmaxJob job) {
  require(job.classes > 0 && uint64_t{job.classes} * job.shape.pixels() == job.scores.length,
          "one score for each pixel and class");
  const auto out = call.output(classIdType(job.classes), job.shape.pixels());
  return [=](const Context& context) -> ArgmaxJob::Fields {
    argmax(context, {job.scores.data, job.scores.type, job.shape, job.classes}, job.layout, job.nodata, out);
    return {.data = out};
  };
}

JobTable classesJobs() { return tableOf(ClassesJobs{}); }

}  // namespace islets::jobs
