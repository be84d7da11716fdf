#include "test/harness.h"

#include <cstdio>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "core/simd/kernel.h"

namespace islets::test {
namespace {

struct Registered {
  const char* title;
  void (*body)();
  SourceLine where;
};

std::vector<Registered>& allTests() {
  static std::vector<Registered> tests;
  return tests;
}

struct Failure : std::logic_error {
  Failure(const std::string& message, SourceLine at) : std::logic_error(message), where(at) {}

  SourceLine where;
};

// A failed expectation is reported at its own line, and any other exception at the test's.
bool passes(const Registered& test) {
  const auto report = [&](SourceLine where, const std::exception& error) {
    std::printf("%s:%d: FAILED %s: %s\n", where.file, where.line, test.title, error.what());
  };
  try {
    test.body();
    return true;
  } catch (const Failure& failure) {
    report(failure.where, failure);
  } catch (const std::exception& error) {
    report(test.where, error);
  }
  return false;
}

}  // namespace

Test::Test(const char* title, void (*body)(), SourceLine where) {
  allTests().push_back({title, body, where});
}

void expect(bool condition, const std::string& description, SourceLine where) {
  if (!condition) throw Failure("expected " + description, where);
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
  for (const auto& test : islets::test::allTests()) {
    if (std::string_view(test.title).find(filter) == std::string_view::npos) continue;
    ++(islets::test::passes(test) ? passed : failed);
  }
  std::printf("%d passed, %d failed\n", passed, failed);
  return failed == 0 && passed > 0 ? 0 : 1;
}
