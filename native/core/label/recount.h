#pragma once

// Making a label image and its totals in one pass over the runs of another image.

#include <cstdint>
#include <optional>
#include <span>

#include "core/label/run_block.h"

namespace islets {

// `labelRuns` gives each run of a block of `image` a label from 0 to `count`, on several threads at once.
// Returns the totals of those labels, and writes them to `out` unless it is empty.
Scratch<Totals> recount(const Context& context, const ImageView& image, uint32_t count,
                        FunctionRef<void(RunBlock&)> labelRuns, std::span<uint32_t> out);

// Copies the label that each of the block's runs has in `labels`. Throws an InputError at one above `count`.
void readRunLabels(const RunBlock& block, const uint32_t* labels, size_t count, uint32_t* out);

// out[i] = newLabels[labels[i]], or labels[i] if there are none. Returns the totals of the new labels, which
// are at most `newCount`.
Scratch<Totals> renumber(const Context& context, const ImageView& labels,
                         std::optional<std::span<const uint32_t>> newLabels, uint32_t newCount,
                         std::span<uint32_t> out);

}  // namespace islets
