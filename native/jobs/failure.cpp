#include "jobs/failure.h"

#include <new>

#include "core/support/errors.h"

namespace islets::jobs {

void describeFailure(const std::exception_ptr& exception, FunctionRef<void(const Failure&)> report) {
  using Class = Failure::Class;
  constexpr Failure kOutOfMemory{Class::kRangeError, "ERR_ISLETS_OUT_OF_MEMORY",
                                 "There is not enough memory for this operation"};
  try {
    std::rethrow_exception(exception);
  } catch (const WrongType& error) {
    report({Class::kTypeError, "ERR_ISLETS_INVALID_TYPE", error.what()});
  } catch (const InputError& error) {
    report({Class::kRangeError, error.code(), error.what()});
  } catch (const Cancelled& error) {
    report({Class::kError, "ABORT_ERR", error.what()});
  } catch (const std::bad_alloc&) {
    report(kOutOfMemory);
  } catch (const std::length_error&) {
    report(kOutOfMemory);
  } catch (const std::exception& error) {
    report({Class::kError, "ERR_ISLETS_INTERNAL", error.what()});
  }
}

}  // namespace islets::jobs
