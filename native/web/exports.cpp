// The functions of the WebAssembly module, which lib/web/core.ts calls. No exception gets past them.

#include <array>
#include <optional>

#include "core/simd/kernel.h"
#include "jobs/generated/tables.h"
#include "web/session.h"

namespace islets::web {
namespace {

constexpr size_t kMostArguments = 64;
// With 32-bit sizes, this leaves room to count several items for each sample.
constexpr double kLongestArray = 1U << 29;

struct State {
  State() {
    for (const jobs::JobTable table : jobs::allTables())
      jobTypes.insert(jobTypes.end(), table.begin(), table.end());
  }

  Session& session() { return current ? *current : current.emplace(Context{resources, *kernel}, objects); }

  // The module's memory never shrinks, so a pool would only keep it from malloc.
  Resources resources{1, 0};
  const Kernel* kernel = availableKernels().front();
  std::vector<jobs::JobType> jobTypes;
  std::array<Slot, kMostArguments> arguments;
  Objects objects;
  std::optional<Session> current;
} state;

}  // namespace

extern "C" {

// These two give null past the last.
[[clang::export_name("jobName")]] const char* jobName(size_t index) {
  return index < state.jobTypes.size() ? state.jobTypes[index].name : nullptr;
}

[[clang::export_name("kernelName")]] const char* kernelName(size_t index) {
  return index < availableKernels().size() ? availableKernels()[index]->name.data() : nullptr;
}

[[clang::export_name("useKernel")]] void useKernel(size_t index) { state.kernel = availableKernels()[index]; }

[[clang::export_name("argumentSlots")]] Slot* argumentSlots() { return state.arguments.data(); }

// Room for an argument until endCall, or null if there is none.
[[clang::export_name("allocate")]] std::byte* allocate(SampleType type, double length) {
  try {
    return length > kLongestArray ? nullptr : state.session().allocate(type, static_cast<size_t>(length));
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

[[clang::export_name("run")]] const Slot* run(size_t job, size_t argumentCount) {
  return state.session().run(state.jobTypes[job], std::span(state.arguments).first(argumentCount));
}

[[clang::export_name("endCall")]] void endCall() { state.current.reset(); }

[[clang::export_name("dropHandle")]] void dropHandle(double id) { state.objects.erase(id); }
}

}  // namespace islets::web
