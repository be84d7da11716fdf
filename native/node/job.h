#pragma once

// What a topic's file needs in order to offer jobs to JavaScript. A job is a function that reads its
// arguments from a Call and returns its Work; addon.cpp gives each one a sync and an async form.

#include <functional>
#include <span>

#include "core/support/context.h"
#include "node/call.h"
#include "node/result.h"

namespace islets::binding {

// May run on any thread, and so touches no JavaScript value.
using Work = std::function<void(const Context&, Result&)>;

struct JobType {
  const char* name;
  Work (*prepare)(Call&);
};

std::span<const JobType> labelJobs();
std::span<const JobType> scannerJobs();
std::span<const JobType> graphJobs();
std::span<const JobType> measureJobs();
std::span<const JobType> maskJobs();
std::span<const JobType> regionJobs();
std::span<const JobType> topologyJobs();
std::span<const JobType> paintJobs();

}  // namespace islets::binding
