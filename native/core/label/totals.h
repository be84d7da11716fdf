#pragma once

#include <cstdint>
#include <span>

#include "core/image/image.h"
#include "core/simd/totals.h"
#include "core/support/context.h"

namespace islets {

// The totals of labels 0 to `count`, recounted from a label image. Throws an InputError if it holds a higher
// label.
Scratch<Totals> tabulate(const Context& context, std::span<const uint32_t> labels, Shape shape,
                         uint32_t count);

}  // namespace islets
