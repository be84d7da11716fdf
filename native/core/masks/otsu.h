#pragma once

// Otsu (1979): split the values in two so as to maximise n0 * n1 * (mean0 - mean1)².

#include <cstdint>
#include <span>

#include "core/image/foreground.h"
#include "core/image/plane.h"
#include "core/support/context.h"

namespace islets {

struct WeightedValue {
  double value;
  double weight;
};

// How many entries make up the low class, for finite values in ascending order with positive weights. The
// lowest split wins a tie. Equal values stay together, so if all are equal, all are low.
size_t otsuSplit(std::span<const WeightedValue> sorted);

// These count the pixels that are neither NaN nor `nodata`, and lie in the mask if there is one. They refuse
// an infinity among those.

// The largest value in the low class, or 0 if no pixel counts. Integers have a bin each, and floats share
// 10,001.
double otsuThreshold(const Context& context, const Plane& plane, const Foreground* mask = nullptr);

// For each pixel, whether it counts and is above the threshold.
void otsuMask(const Context& context, const Plane& plane, const Foreground* mask, std::span<uint8_t> out);

// Likewise for each sample, by its own channel's threshold. Uniform alpha has none, and stays set unless it
// is 0: clearing it would hide every pixel of an opaque picture.
void otsuMaskOfEachChannel(const Context& context, Plane plane, const Foreground* mask,
                           std::span<uint8_t> out);

}  // namespace islets
