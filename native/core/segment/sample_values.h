#pragma once

// Samples as plain numbers, so that an algorithm is written once for all element types.

#include <span>

#include "core/support/context.h"
#include "core/support/image.h"

namespace islets {

// One channel of out.size() pixels, from `first` on.
void readValues(const ImageView& image, size_t first, std::span<double> out, uint32_t channel = 0);

// The same, a few thousand at a time, for the pixels from `begin` to `end`.
void forEachBatchOfValues(const Context& context, const ImageView& image, uint32_t channel, size_t begin,
                          size_t end, FunctionRef<void(size_t first, std::span<const double>)> visit);

bool holdsIntegers(const ImageView& image);

// These throw an InputError that names the first pixel at fault.
void refuseNaN(const ImageView& image);
void refuseNonFinite(const ImageView& image);
// For work that squares the samples, or keeps their differences as floats.
void refuseBeyondFloat(const ImageView& image);

}  // namespace islets
