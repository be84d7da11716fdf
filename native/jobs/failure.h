#pragma once

#include <cstdint>
#include <exception>
#include <stdexcept>

#include "core/support/function_ref.h"

namespace islets::jobs {

// JavaScript sees a TypeError.
class WrongType : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

// An exception as JavaScript will see it.
struct Failure {
  enum class Class : uint8_t { kError, kTypeError, kRangeError };

  Class errorClass;
  const char* code;
  const char* message;
};

// The message lasts only while `report` runs: MSVC rethrows a copy of the exception.
void describeFailure(const std::exception_ptr& exception, FunctionRef<void(const Failure&)> report);

}  // namespace islets::jobs
