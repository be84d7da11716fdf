#include "node/job.h"

namespace islets::binding {

std::span<const JobType> maskJobs() { return {}; }

}  // namespace islets::binding
