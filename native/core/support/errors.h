#pragma once

#include <stdexcept>
#include <string>

namespace islets {

// Input that the caller must correct. JavaScript sees a RangeError with this code.
class InputError : public std::runtime_error {
 public:
  // `code` is a string literal, one of ErrorCode in lib/support/errors.ts.
  InputError(const char* code, const std::string& message) : std::runtime_error(message), code_(code) {}
  const char* code() const { return code_; }

 private:
  const char* code_;
};

// Unwinds a job whose caller no longer wants the result.
class Cancelled : public std::exception {
 public:
  const char* what() const noexcept override { return "The operation was aborted"; }
};

// For what TypeScript has already checked and worded: only a direct call of the binding can fail here.
inline void require(bool condition, const char* expectation) {
  if (!condition) throw InputError("ERR_ISLETS_INVALID_VALUE", std::string("Expected ") + expectation);
}

}  // namespace islets
