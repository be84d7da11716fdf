#pragma once

#include <algorithm>
#include <span>

#include "core/support/image.h"

namespace islets {

// How many pixels are converted at a time: few enough to stay in the cache.
inline constexpr size_t kPixelBatch = 1024;

// Copies samples from `first` on into doubles, so that the loops that follow are written once for all types.
inline void loadSamples(ImageView image, size_t first, std::span<double> out) {
  image.visit([&](auto samples) { std::copy_n(samples.data() + first, out.size(), out.data()); });
}

}  // namespace islets
