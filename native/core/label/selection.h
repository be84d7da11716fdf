#pragma once

// Turning each label of an image into something else.

#include <cstddef>
#include <cstdint>
#include <span>

#include "core/support/context.h"

namespace islets {

// For a label image that holds more than its `count`: its owner has written to it.
[[noreturn]] void throwUnknownLabel(uint32_t label, size_t count);

// Gives each pixel of `out` its label's row of `table`. A row has `rowSize` bytes.
void lookUp(const Context& context, std::span<const uint32_t> labels, std::span<const std::byte> table,
            size_t rowSize, std::span<std::byte> out);

// out[i] = 1 where labels[i] is not 0.
void maskOfLabels(const Context& context, std::span<const uint32_t> labels, std::span<uint8_t> out);

}  // namespace islets
