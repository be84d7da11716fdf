#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/image/image.h"
#include "core/simd/totals.h"
#include "core/support/context.h"

namespace islets::measure {

// Gives an image's distinct ids the labels from 1, in ascending order, and 0 and NaN the label 0. Returns
// each label's id. Throws an InputError at an id that is not a whole number. The labels' totals come at no
// further cost, and go to `totals` if it is given.
std::vector<double> labelsFromIds(const Context& context, const ImageView& ids, std::span<uint32_t> labels,
                                  Scratch<Totals>* totals = nullptr);

}  // namespace islets::measure
