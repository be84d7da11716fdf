#include "test/harness.h"

#include <cstdio>
#include <stdexcept>
#include <string_view>
#include <utility>
#include <vector>

#include "core/simd/kernel.h"

namespace islets::test {
namespace {

std::vector<std::pair<const char*, void (*)()>>& allTests() {
  static std::vector<std::pair<const char*, void (*)()>> tests;
  return tests;
}

}  // namespace

Test::Test(const char* title, void (*body)()) { allTests().emplace_back(title, body); }

void expect(bool condition, const std::string& description) {
  if (!condition) throw std::logic_error("expected " + description);
}

void forEachContext(FunctionRef<void(const Context&)> body) {
  // No scratch is kept, so that every array has its exact size and the sanitizers see each overrun.
  static Resources resources(4, 0);
  for (const Kernel* kernel : availableKernels()) {
    for (const unsigned threads : {1U, 3U}) body({resources, *kernel, threads, true});
  }
}

}  // namespace islets::test

// Runs the tests whose titles contain the argument, or all.
int main(int argumentCount, char** arguments) {
  const std::string_view filter = argumentCount > 1 ? arguments[1] : "";
  for (const islets::Kernel* kernel : islets::availableKernels())
    std::printf("kernel: %s\n", kernel->name.data());
  int passed = 0;
  int failed = 0;
  for (const auto& [title, body] : islets::test::allTests()) {
    if (std::string_view(title).find(filter) == std::string_view::npos) continue;
    try {
      body();
      ++passed;
    } catch (const std::exception& error) {
      std::printf("FAILED %s: %s\n", title, error.what());
      ++failed;
    }
  }
  std::printf("%d passed, %d failed\n", passed, failed);
  return failed == 0 && passed > 0 ? 0 : 1;
}
