#pragma once

#include <cstddef>
#include <span>

#include "core/support/context.h"

namespace islets {

// For a new array that is about to be written. Where the system can, it supplies the missing pages in
// batches, which costs less than a fault for each. It may set some of the bytes to 0.
void requestPages(const Context& context, std::span<std::byte> bytes);

// Copies into a new array. Most of the time goes to its pages, so the threads share the work.
void copyToNewPages(const Context& context, const void* from, std::span<std::byte> to);

}  // namespace islets
