#pragma once

#include <string>

#include "core/support/context.h"
#include "core/support/function_ref.h"

namespace islets::test {

// As a default argument, the place of the call. libc++ 14 has no std::source_location.
struct SourceLine {
  static SourceLine current(const char* file = __builtin_FILE(), int line = __builtin_LINE()) {
    return {file, line};
  }

  const char* file;
  int line;
};

// Registers a test: `const Test kName("what it shows", [] { ... });` at namespace scope.
struct Test {
  Test(const char* title, void (*body)(), SourceLine where = SourceLine::current());
};

// Fails the running test unless the condition holds.
void expect(bool condition, const std::string& description, SourceLine where = SourceLine::current());

template <class Error>
void expectThrow(FunctionRef<void()> action, const std::string& description,
                 SourceLine where = SourceLine::current()) {
  try {
    action();
  } catch (const Error&) {
    return;
  }
  expect(false, description, where);
}

// Calls `body` on every kernel that this CPU runs, with one thread and with several.
void forEachContext(FunctionRef<void(const Context&)> body);

}  // namespace islets::test
