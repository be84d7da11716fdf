#pragma once

#include "core/image/criteria.h"

namespace islets {

// Few enough for a byte a pixel to stay in the first-level cache.
inline constexpr size_t kPixelsAtOnce = 4096;

// Packs one leaf of the criteria, for 1 to kPixelsAtOnce pixels.
void packPixelTest(const Criteria::Node& test, const Kernel& kernel, const ImageView& image, size_t first,
                   size_t count, uint64_t* words);

}  // namespace islets
