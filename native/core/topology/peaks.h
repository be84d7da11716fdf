#pragma once

#include <cstdint>
#include <vector>

#include "core/image/image.h"
#include "core/support/context.h"

namespace islets {

struct Peak {
  uint32_t index;  // Of a flat top, the first pixel.
  double value;
  // How far one must descend to reach a higher peak, or an equal one earlier in raster order. For the highest
  // peak, its height above the image's least value.
  double prominence;
};

// The regional maxima whose prominence is at least minProminence, most prominent first and then in raster
// order. The connectivity is 4 or 8 for an image; 6, 18 or 26 for a volume. Refuses NaN.
std::vector<Peak> findPeaks(const Context& context, const ImageView& image, uint32_t connectivity,
                            double minProminence = 0);

}  // namespace islets
