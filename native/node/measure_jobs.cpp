#include "node/job.h"

namespace islets::binding {

std::span<const JobType> measureJobs() { return {}; }

}  // namespace islets::binding
