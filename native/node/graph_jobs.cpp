#include "node/job.h"

namespace islets::binding {

std::span<const JobType> graphJobs() { return {}; }

}  // namespace islets::binding
