#include "node/job.h"

namespace islets::binding {

std::span<const JobType> topologyJobs() { return {}; }

}  // namespace islets::binding
