#pragma once

// A job is declared in TABLE.cjs, which gives it a struct of its arguments, NameJob, with one for its result,
// NameJob::Fields. TABLE.cpp defines `prepare(Call&, NameJob)`. That runs on the caller's thread, and returns
// the work: a function from a Context to the Fields, or to nothing if there are none.

#include <functional>
#include <span>
#include <type_traits>
#include <utility>

#include "core/support/context.h"
#include "jobs/call.h"
#include "jobs/result.h"

namespace islets::jobs {

inline constexpr uint32_t kMostThreads = 1024;

// May run on any thread, and so touches no JavaScript value.
using Work = std::function<void(const Context&, Result&)>;

struct JobType {
  const char* name;
  Work (*prepare)(Call&);
};

using JobTable = std::span<const JobType>;

template <class... Jobs>
struct JobList {};

template <class Job>
Work readAndPrepare(Call& call) {
  Job job = Job::read(call);
  call.end();
  return [work = prepare(call, std::move(job))](const Context& context, [[maybe_unused]] Result& result) {
    if constexpr (std::is_empty_v<typename Job::Fields>) {
      work(context);
    } else {
      typename Job::Fields fields = work(context);
      fields.moveTo(result);
    }
  };
}

// Does not compile unless each job has its `prepare`.
template <class... Jobs>
JobTable tableOf(JobList<Jobs...>) {
  static constexpr JobType kTable[] = {{Jobs::kName, readAndPrepare<Jobs>}...};
  return kTable;
}

// Runs a job to its end on the caller's thread, and leaves its result in `holdings`.
inline void runNow(const JobType& job, const Arguments& arguments, size_t first, const Context& context,
                   Call::Holdings& holdings) {
  Call call(arguments, first, context, holdings, false);
  const Work work = job.prepare(call);
  work(context, holdings.result);
  holdings.result.allocateLateArrays(holdings.arrays);
  holdings.result.fillLateArrays(context);
}

}  // namespace islets::jobs
