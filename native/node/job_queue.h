#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <map>
#include <memory>
#include <mutex>

#include "jobs/job.h"
#include "node/realm.h"

namespace islets::binding {

// The async jobs of one JavaScript thread. They run on the shared pool, and leave libuv's to files and DNS.
class JobQueue {
 public:
  using Prepare = FunctionRef<jobs::Work(jobs::Call::Holdings&)>;

  JobQueue(const Realm& realm, ThreadPool& pool);
  ~JobQueue();

  // How far a job's work got.
  enum class Progress : uint8_t { kNotStarted, kStarted, kDone };

  // Later calls callback(error, result, progress), with one of the first two undefined. Returns the job's
  // ticket.
  double start(const Context& context, napi_value callback, Prepare prepare);
  void cancel(double ticket);

 private:
  struct Job;

  void post(Job& job, ThreadPool::Turn turn);
  void announce(Job& job);
  void receive(Job& job);
  bool postFilling(Job& job);
  void deliver(Job& job) const;
  void keepProcessAlive(bool keep);
  void close();
  static void closeHook(void* queue);

  const Realm& realm_;
  ThreadPool& pool_;
  napi_threadsafe_function doorbell_ = nullptr;
  std::map<double, std::unique_ptr<Job>> jobs_;
  double lastTicket_ = 0;

  std::mutex mutex_;
  std::condition_variable jobEnded_;
  size_t unfinished_ = 0;
};

}  // namespace islets::binding
