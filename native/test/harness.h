#pragma once

#include <string>

#include "core/support/context.h"
#include "core/support/function_ref.h"

namespace islets::test {

// Registers a test: `const Test kName("what it shows", [] { ... });` at namespace scope.
struct Test {
  Test(const char* title, void (*body)());
};

// Fails the running test unless the condition holds.
void expect(bool condition, const std::string& description);

template <class Error>
void expectThrow(FunctionRef<void()> action, const std::string& description) {
  try {
    action();
  } catch (const Error&) {
    return;
  }
  expect(false, description);
}

// Calls `body` on every kernel that this CPU runs, with one thread and with several.
void forEachContext(FunctionRef<void(const Context&)> body);

}  // namespace islets::test
