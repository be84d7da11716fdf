#include "core/support/thread_pool.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <functional>
#include <future>
#include <mutex>
#include <set>
#include <stdexcept>
#include <utility>
#include <vector>

#include "test/harness.h"

namespace islets::test {
namespace {

class Errand final : public ThreadPool::Task {
 public:
  void postTo(ThreadPool& pool, std::function<void()> action,
              ThreadPool::Turn turn = ThreadPool::Turn::kLast) {
    action_ = std::move(action);
    pool.post(*this, turn);
  }
  void wait() const { hasRun_.wait(); }

  void run() noexcept override {
    action_();
    ran_.set_value();
  }

 private:
  std::function<void()> action_;
  std::promise<void> ran_;
  std::future<void> hasRun_ = ran_.get_future();
};

bool visitsEachOnce(ThreadPool& pool, size_t count, unsigned threads) {
  std::vector<int> visits(count);
  pool.parallelFor(count, threads, [&](size_t index) { ++visits[index]; });
  return std::all_of(visits.begin(), visits.end(), [](int times) { return times == 1; });
}

const Test kEachOnce("a parallel loop visits each index once", [] {
  for (const unsigned size : {1U, 2U, 5U}) {
    ThreadPool pool(size);
    for (const size_t count : {0, 1, 2, 7, 1000}) {
      for (const unsigned threads : {1U, 2U, 16U})
        expect(visitsEachOnce(pool, count, threads), "one visit each");
    }
  }
});

const Test kHelpers("a parallel loop gets the pool's threads to help", [] {
  ThreadPool pool(1);
  pool.growTo(3);
  std::atomic<int> arrived = 0;
  std::array<std::thread::id, 3> visitors;
  pool.parallelFor(3, 3, [&](size_t index) {
    visitors[index] = std::this_thread::get_id();
    ++arrived;
    while (arrived < 3) std::this_thread::yield();
  });
  expect(std::set(visitors.begin(), visitors.end()).size() == 3, "three threads");
});

const Test kFailure("a parallel loop rethrows, and leaves the pool usable", [] {
  ThreadPool pool(4);
  for (size_t round = 0; round < 20; ++round) {
    const auto failFromRound = [round](size_t index) {
      if (index >= round) throw std::range_error("out of range");
    };
    expectThrow<std::range_error>([&] { pool.parallelFor(40, 4, failFromRound); }, "the body's exception");
  }
  expect(visitsEachOnce(pool, 100, 4), "one visit each");
});

const Test kNested("parallel loops in tasks finish, on no more threads than the pool's size", [] {
  for (const unsigned size : {1U, 3U}) {
    std::mutex mutex;
    std::set<std::thread::id> visitors;
    size_t visits = 0;
    const auto visit = [&](size_t) {
      const std::lock_guard lock(mutex);
      visitors.insert(std::this_thread::get_id());
      ++visits;
    };
    std::array<Errand, 32> errands;
    ThreadPool pool(size);
    for (Errand& errand : errands) {
      errand.postTo(pool, [&] { pool.parallelFor(8, 8, [&](size_t) { pool.parallelFor(8, 8, visit); }); });
    }
    for (const Errand& errand : errands) errand.wait();
    expect(visits == errands.size() * 64, "every visit");
    expect(visitors.size() <= size, "no extra thread");
  }
});

const Test kCallers("many threads run parallel loops on one pool", [] {
  ThreadPool pool(3);
  std::array<std::future<bool>, 6> callers;
  for (auto& caller : callers) {
    caller = std::async(std::launch::async, [&pool] {
      bool isRight = true;
      for (int round = 0; round < 50; ++round) isRight &= visitsEachOnce(pool, 64, 3);
      return isRight;
    });
  }
  for (auto& caller : callers) expect(caller.get(), "one visit each");
});

const Test kOrder("a pool's tasks run in turn, and only a queued one can be withdrawn", [] {
  std::promise<void> started;
  std::promise<void> release;
  std::vector<int> order;
  std::array<Errand, 5> errands;
  ThreadPool pool(1);
  errands[0].postTo(pool, [&] {
    started.set_value();
    release.get_future().wait();
  });
  started.get_future().wait();
  for (const int number : {1, 2, 3})
    errands[number].postTo(pool, [&order, number] { order.push_back(number); });
  errands[4].postTo(
      pool, [&order] { order.push_back(4); }, ThreadPool::Turn::kNext);
  const std::array withdrawn{pool.withdraw(errands[0]), pool.withdraw(errands[2]), pool.withdraw(errands[2])};
  const bool loopFinished = visitsEachOnce(pool, 10, 4);
  release.set_value();
  errands[3].wait();
  expect(withdrawn == std::array{false, true, false}, "one withdrawal");
  expect(loopFinished, "a loop that needs no free worker");
  expect(order == std::vector{4, 1, 3}, "the order of posting");
});

}  // namespace
}  // namespace islets::test
