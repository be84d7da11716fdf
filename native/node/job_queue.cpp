#include "node/job_queue.h"

#include <array>

#include "core/support/wait.h"
#include "node/values.h"

namespace islets::binding {

struct JobQueue::Job final : ThreadPool::Task {
  Job(JobQueue& owner, double number, const Context& settings, napi_value function)
      : queue(owner),
        ticket(number),
        context(settings),
        callback(owner.realm_.env(), function),
        arrays(owner.realm_, true) {
    context.cancelled = &cancelled;
  }

  void run() noexcept override {
    try {
      context.throwIfCancelled();
      if (isFilling) {
        holdings.result.fillLateArrays(context);
      } else {
        progress = Progress::kStarted;
        work(context, holdings.result);
        progress = Progress::kDone;
      }
    } catch (...) {
      failure = std::current_exception();
    }
    queue.announce(*this);
  }

  JobQueue& queue;
  double ticket;
  std::atomic<bool> cancelled = false;
  Context context;
  Reference callback;
  NodeArrays arrays;
  jobs::Call::Holdings holdings{arrays};
  jobs::Work work;
  Progress progress = Progress::kNotStarted;
  bool isFilling = false;
  std::exception_ptr failure;
};

JobQueue::JobQueue(const Realm& realm, ThreadPool& pool) : realm_(realm), pool_(pool) {
  const auto onRing = [](napi_env env, napi_value, void* queue, void* job) {
    // Without an env the thread is ending, and close() has dropped the job.
    if (env != nullptr) static_cast<JobQueue*>(queue)->receive(*static_cast<Job*>(job));
  };
  napi_env env = realm.env();
  napi_value name = nullptr;
  check(napi_create_string_utf8(env, "islets", NAPI_AUTO_LENGTH, &name));
  check(napi_create_threadsafe_function(env, nullptr, nullptr, name, 0, 1, nullptr, nullptr, this, onRing,
                                        &doorbell_));
  keepProcessAlive(false);
  // Hooks run newest first, so this one runs while the doorbell and the jobs' outputs still exist.
  check(napi_add_env_cleanup_hook(env, closeHook, this));
}

JobQueue::~JobQueue() {
  if (doorbell_ == nullptr) return;
  napi_remove_env_cleanup_hook(realm_.env(), closeHook, this);
  close();
}

double JobQueue::start(const Context& context, napi_value callback, Prepare prepare) {
  const double ticket = ++lastTicket_;
  auto job = std::make_unique<Job>(*this, ticket, context, callback);
  job->work = prepare(job->holdings);
  Job& queued = *jobs_.emplace(ticket, std::move(job)).first->second;
  try {
    post(queued, ThreadPool::Turn::kLast);
  } catch (...) {
    jobs_.erase(ticket);
    throw;
  }
  keepProcessAlive(true);
  return ticket;
}

void JobQueue::post(Job& job, ThreadPool::Turn turn) {
  const std::lock_guard lock(mutex_);
  pool_.post(job, turn);
  ++unfinished_;
}

void JobQueue::cancel(double ticket) {
  const auto found = jobs_.find(ticket);
  // NaN is found anywhere.
  if (found == jobs_.end() || found->first != ticket) return;
  Job& job = *found->second;
  job.cancelled = true;
  if (pool_.withdraw(job)) job.run();
}

// Holds the lock to the end: as soon as it is released, the job and the queue may be gone.
void JobQueue::announce(Job& job) {
  const std::lock_guard lock(mutex_);
  napi_call_threadsafe_function(doorbell_, &job, napi_tsfn_nonblocking);
  --unfinished_;
  jobEnded_.notify_all();
}

void JobQueue::receive(Job& job) {
  if (doorbell_ == nullptr || postFilling(job)) return;
  const auto owned = jobs_.extract(job.ticket);
  keepProcessAlive(!jobs_.empty());
  try {
    deliver(job);
  } catch (const ScriptFailed&) {
    // The callback threw, which Node reports, or the thread is being terminated.
  }
}

// Arrays whose lengths only the work could tell are allocated here. If they are large, the pool fills them.
bool JobQueue::postFilling(Job& job) {
  jobs::Result& result = job.holdings.result;
  if (job.failure || job.cancelled || job.isFilling || !result.hasMuchToFill()) return false;
  try {
    result.allocateLateArrays(job.arrays);
    job.isFilling = true;
    post(job, ThreadPool::Turn::kNext);
    return true;
  } catch (...) {
    job.failure = std::current_exception();
    return false;
  }
}

void JobQueue::deliver(Job& job) const {
  napi_env env = realm_.env();
  napi_value undefined = nullptr;
  napi_value progress = nullptr;
  check(napi_get_undefined(env, &undefined));
  check(napi_create_uint32(env, static_cast<uint32_t>(job.progress), &progress));
  napi_value error = undefined;
  napi_value result = undefined;
  try {
    if (job.failure) std::rethrow_exception(job.failure);
    job.context.throwIfCancelled();
    if (!job.isFilling) {
      job.holdings.result.allocateLateArrays(job.arrays);
      job.holdings.result.fillLateArrays(job.context);
    }
    result = job.arrays.toObject(job.holdings.result);
  } catch (...) {
    error = realm_.errorFor(std::current_exception());
  }
  const std::array arguments{error, result, progress};
  check(
      napi_call_function(env, undefined, job.callback.value(), arguments.size(), arguments.data(), nullptr));
}

void JobQueue::keepProcessAlive(bool keep) {
  (keep ? napi_ref_threadsafe_function : napi_unref_threadsafe_function)(realm_.env(), doorbell_);
}

void JobQueue::closeHook(void* queue) { static_cast<JobQueue*>(queue)->close(); }

void JobQueue::close() {
  for (const auto& [ticket, job] : jobs_) cancel(ticket);
  std::unique_lock lock(mutex_);
  waitUntil(jobEnded_, lock, [this] { return unfinished_ == 0; });
  jobs_.clear();
  doorbell_ = nullptr;
}

}  // namespace islets::binding
