#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>

namespace islets {

// Use this in place of condition_variable::wait. With g++ 12 that needs GLIBCXX_3.4.30, which RHEL 9 and
// Amazon Linux 2023 lack, whereas the timed wait is compiled inline.
template <class Condition>
void waitUntil(std::condition_variable& signal, std::unique_lock<std::mutex>& lock, Condition isMet) {
  while (!isMet()) signal.wait_for(lock, std::chrono::hours(1));
}

}  // namespace islets
