#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>

#include "core/support/errors.h"
#include "core/support/function_ref.h"
#include "core/support/memory.h"
#include "core/support/thread_pool.h"

namespace islets {

struct Kernel;

// What all jobs in a process share.
struct Resources {
  static constexpr size_t kScratchKept = size_t{64} << 20;

  explicit Resources(unsigned threadCount, size_t scratchKept = kScratchKept)
      : memory(scratchKept), pool(threadCount) {}

  ScratchPool memory;
  ThreadPool pool;
};

// How one job runs: its kernel, its threads, its working memory, and whether it should stop.
struct Context {
  Resources& resources;
  const Kernel& kernel;
  unsigned threads = 1;
  // The caller named the number, so even small work is split that many ways.
  bool threadsAreChosen = false;
  const std::atomic<bool>* cancelled = nullptr;

  // Long loops call this every millisecond or so.
  void throwIfCancelled() const {
    if (cancelled != nullptr && cancelled->load(std::memory_order_relaxed)) throw Cancelled();
  }

  template <class T>
  Scratch<T> scratch(size_t size) const {
    return {resources.memory, size};
  }

  // How many threads pay off, if each needs at least `leastEach` of the work.
  unsigned threadsFor(size_t work, size_t leastEach) const {
    return threadsAreChosen ? threads
                            : static_cast<unsigned>(std::clamp<size_t>(work / leastEach, 1, threads));
  }

  void parallelFor(size_t count, FunctionRef<void(size_t)> body) const {
    resources.pool.parallelFor(count, threads, [&](size_t index) {
      throwIfCancelled();
      body(index);
    });
  }

  // Cuts [0, count) into ranges of `grain` items, which do not depend on the thread count.
  void parallelRanges(size_t count, size_t grain, FunctionRef<void(size_t begin, size_t end)> body) const {
    parallelFor((count + grain - 1) / grain,
                [&](size_t range) { body(range * grain, std::min(count, (range + 1) * grain)); });
  }
};

}  // namespace islets
