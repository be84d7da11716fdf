#include "jobs/generated/trim.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace islets::jobs {

// Other allocators return large blocks to the system as they are freed.
auto prepare(Call& /*call*/, [[maybe_unused]] TrimHeapJob job) {
  return [=](const Context& /*context*/) {
#ifdef __GLIBC__
    malloc_trim(job.spareBytes);
#endif
  };
}

JobTable trimJobs() { return tableOf(TrimJobs{}); }

}  // namespace islets::jobs
