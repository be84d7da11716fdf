#pragma once

#include <algorithm>
#include <span>

#include "core/support/context.h"

namespace islets {

// For as many items as an image can have, which may take seconds.
template <class T>
void sortUnlessCancelled(const Context& context, std::span<T> items) {
  std::sort(items.begin(), items.end(), [&context](const T& a, const T& b) {
    context.throwIfCancelled();
    return a < b;
  });
}

}  // namespace islets
