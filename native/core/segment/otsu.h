#pragma once

// Otsu (1979): split the values in two so as to maximise n0 * n1 * (mean0 - mean1)².

#include <cstdint>
#include <span>

#include "core/support/context.h"
#include "core/support/image.h"

namespace islets {

struct WeightedValue {
  double value;
  double weight;
};

// How many entries make up the low class, for finite values in ascending order with positive weights. The
// lowest split wins a tie. Equal values stay together, so if all are equal, all are low.
size_t otsuSplit(std::span<const WeightedValue> sorted);

// The largest value in one channel's low class, or 0 if there are no pixels. Integers have a bin each, and
// floats share 10,001. Refuses values that are not finite.
double otsuThreshold(const Context& context, const ImageView& image, uint32_t channel = 0);

// For each sample, whether it is above its channel's threshold. Uniform alpha has no threshold, and stays
// set unless it is 0: clearing it would hide every pixel of an opaque picture.
void otsuMask(const Context& context, const ImageView& image, std::span<uint8_t> out);

}  // namespace islets
