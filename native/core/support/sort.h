#pragma once

// Sorts for as many items as an image can have, which may take seconds.

#include <algorithm>
#include <functional>
#include <span>

#include "core/support/context.h"

namespace islets {

// A comparison that first asks whether the job is cancelled.
template <class Less>
auto cancellable(const Context& context, Less less) {
  return [&context, less](const auto& a, const auto& b) {
    context.throwIfCancelled();
    return less(a, b);
  };
}

template <class T, class Less = std::less<>>
void sortUnlessCancelled(const Context& context, std::span<T> items, Less less = {}) {
  std::sort(items.begin(), items.end(), cancellable(context, less));
}

}  // namespace islets
