#pragma once

#include <type_traits>
#include <utility>

namespace islets {

template <class Signature>
class FunctionRef;

// A callback parameter that never allocates. It must not outlive the callable that it refers to.
template <class Return, class... Arguments>
class FunctionRef<Return(Arguments...)> {
 public:
  template <class Callable>
  FunctionRef(const Callable& callable)
      : callable_(&callable), invoke_([](const void* erased, Arguments... arguments) -> Return {
          return (*static_cast<const Callable*>(erased))(std::forward<Arguments>(arguments)...);
        }) {}

  Return operator()(Arguments... arguments) const {
    return invoke_(callable_, std::forward<Arguments>(arguments)...);
  }

 private:
  const void* callable_;
  Return (*invoke_)(const void*, Arguments...);
};

}  // namespace islets
