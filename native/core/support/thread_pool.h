#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <list>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

#include "core/support/function_ref.h"

namespace islets {

// Persistent threads that run queued tasks, and help with parallel loops when cores are free.
// A loop's caller can always finish it alone, so loops inside tasks cannot deadlock.
class ThreadPool {
 public:
  class Task {
   public:
    virtual void run() noexcept = 0;

   protected:
    ~Task() = default;

   private:
    friend ThreadPool;
    std::optional<std::list<Task*>::iterator> place_;  // While it is queued.
  };

  enum class Turn { kLast, kNext };

  explicit ThreadPool(unsigned size) : size_(size) {}
  ~ThreadPool();

  // Lets at least `size` threads work at once. They start when they are first needed.
  void growTo(unsigned size);

  // The task must stay alive until it has run or has been withdrawn.
  void post(Task& task, Turn turn = Turn::kLast);
  // False if the task has already started.
  bool withdraw(Task& task);

  // Calls body(0) to body(count - 1) on the caller and up to threads - 1 others. Rethrows the first
  // exception.
  void parallelFor(size_t count, unsigned threads, FunctionRef<void(size_t)> body);

 private:
  struct Loop;

  void dequeue(Task& task);
  void startWorkers(size_t wanted);
  bool isWorkerThread() const;
  Loop* loopInNeed() const;
  void work();
  void awaitNews(std::unique_lock<std::mutex>& lock);

  std::mutex mutex_;
  std::condition_variable news_;
  std::condition_variable helperLeft_;
  std::atomic<unsigned> newsCount_ = 0;
  std::vector<std::thread> workers_;
  std::list<Task*> tasks_;
  std::vector<Loop*> loops_;
  unsigned size_;
  unsigned busy_ = 0;  // Workers at work, and other threads inside parallelFor.
  bool stopping_ = false;
};

}  // namespace islets
