#include "node/job.h"

namespace islets::binding {

std::span<const JobType> regionJobs() { return {}; }

}  // namespace islets::binding
