#include "node/job.h"

namespace islets::binding {

std::span<const JobType> paintJobs() { return {}; }

}  // namespace islets::binding
