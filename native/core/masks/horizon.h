#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/image/foreground.h"
#include "core/support/context.h"

namespace islets {

// Writes 1 where the mean of all channels, rounded down for integers, is below the threshold. Refuses NaN.
void findDarkPixels(const Context& context, const ImageView& image, double threshold, std::span<uint8_t> out);

// Space is the largest 8-connected component of `dark` that comes within `borderLength` of the image's edge.
// Returns x and y of the last pixel before space on each line that runs towards it, moved `offset` away.
std::vector<double> horizon(const Context& context, const Foreground& dark, uint32_t borderLength,
                            double offset);

}  // namespace islets
