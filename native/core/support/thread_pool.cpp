#include "core/support/thread_pool.h"

#include <algorithm>
#include <chrono>
#include <exception>
#include <new>
#include <system_error>

#include "core/support/wait.h"

namespace islets {
namespace {

// Waking a sleeping thread takes about as long as this, and a job's phases follow each other at once.
constexpr std::chrono::microseconds kSpinTime{100};

template <class Condition>
void spinUntil(Condition isMet) {
  const auto deadline = std::chrono::steady_clock::now() + kSpinTime;
  while (!isMet() && std::chrono::steady_clock::now() < deadline) std::this_thread::yield();
}

}  // namespace

struct ThreadPool::Loop {
  FunctionRef<void(size_t)> body;
  size_t count;
  unsigned mostHelpers;
  std::atomic<size_t> next = 0;
  std::atomic<unsigned> helpers = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr failure = nullptr;

  void drain() noexcept {
    try {
      for (size_t index = next++; index < count; index = next++) body(index);
    } catch (...) {
      next = count;
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  }
};

ThreadPool::~ThreadPool() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
    ++newsCount_;
  }
  news_.notify_all();
  for (std::thread& worker : workers_) worker.join();
}

void ThreadPool::growTo(unsigned size) {
  const std::lock_guard lock(mutex_);
  size_ = std::max(size_, size);
}

void ThreadPool::post(Task& task, Turn turn) {
  {
    const std::lock_guard lock(mutex_);
    startWorkers(busy_ + tasks_.size() + 1);
    if (workers_.empty()) throw std::bad_alloc();
    task.place_ = tasks_.insert(turn == Turn::kNext ? tasks_.begin() : tasks_.end(), &task);
    ++newsCount_;
  }
  news_.notify_one();
}

bool ThreadPool::withdraw(Task& task) {
  const std::lock_guard lock(mutex_);
  const bool isQueued = task.place_.has_value();
  dequeue(task);
  return isQueued;
}

void ThreadPool::dequeue(Task& task) {
  if (task.place_) tasks_.erase(*task.place_);
  task.place_.reset();
}

void ThreadPool::parallelFor(size_t count, unsigned threads, FunctionRef<void(size_t)> body) {
  if (count <= 1 || threads <= 1) {
    for (size_t index = 0; index < count; ++index) body(index);
    return;
  }
  Loop loop{body, count, static_cast<unsigned>(std::min<size_t>(threads, count) - 1)};
  std::unique_lock lock(mutex_);
  const unsigned newcomers = isWorkerThread() ? 0 : 1;
  startWorkers(std::min(busy_ + loop.mostHelpers, size_ - newcomers));
  loops_.push_back(&loop);
  busy_ += newcomers;
  ++newsCount_;
  lock.unlock();
  for (unsigned helper = 0; helper < loop.mostHelpers; ++helper) news_.notify_one();

  loop.drain();
  const auto isAlone = [&] { return loop.helpers == 0; };
  spinUntil(isAlone);

  lock.lock();
  std::erase(loops_, &loop);
  waitUntil(helperLeft_, lock, isAlone);
  busy_ -= newcomers;
  lock.unlock();
  if (loop.failure) std::rethrow_exception(loop.failure);
}

void ThreadPool::startWorkers(size_t wanted) {
  try {
    while (workers_.size() < std::min<size_t>(wanted, size_)) workers_.emplace_back([this] { work(); });
  } catch (const std::system_error&) {
    // The system is out of threads or memory: those we have will do.
  }
}

bool ThreadPool::isWorkerThread() const {
  return std::any_of(workers_.begin(), workers_.end(),
                     [](const std::thread& worker) { return worker.get_id() == std::this_thread::get_id(); });
}

ThreadPool::Loop* ThreadPool::loopInNeed() const {
  if (busy_ >= size_) return nullptr;
  for (Loop* loop : loops_) {
    if (loop->helpers < loop->mostHelpers && loop->next < loop->count) return loop;
  }
  return nullptr;
}

void ThreadPool::work() {
  std::unique_lock lock(mutex_);
  const auto runUnlocked = [&](auto action) {
    ++busy_;
    lock.unlock();
    action();
    lock.lock();
    --busy_;
  };
  while (!stopping_) {
    // Tasks come first: under load, one job a core wastes less than several cores a job.
    if (!tasks_.empty()) {
      Task* task = tasks_.front();
      dequeue(*task);
      runUnlocked([task] { task->run(); });
    } else if (Loop* loop = loopInNeed()) {
      ++loop->helpers;
      runUnlocked([loop] { loop->drain(); });
      --loop->helpers;
      helperLeft_.notify_all();
    } else {
      awaitNews(lock);
    }
  }
}

void ThreadPool::awaitNews(std::unique_lock<std::mutex>& lock) {
  const auto hasNews = [this, seen = newsCount_.load()] { return newsCount_ != seen; };
  lock.unlock();
  spinUntil(hasNews);
  lock.lock();
  waitUntil(news_, lock, hasNews);
}

}  // namespace islets
