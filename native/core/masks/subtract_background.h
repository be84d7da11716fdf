#pragma once

#include <cstdint>
#include <span>

#include "core/image/image.h"
#include "core/masks/box_extrema.h"
#include "core/support/context.h"

namespace islets {

// Whether objects are brighter or darker than what lies around them.
enum class Contrast : uint8_t { kBright, kDark };

// The top-hat of a grey image: how far each pixel rises above the image's opening by a box, or lies below its
// closing. Objects that the box does not fit into come out bright either way, on a background near 0. A NaN
// stays, and like the outside of the image counts for nothing. `out` must not be the image's own memory.
void subtractBackground(const Context& context, const ImageView& image, BoxReach reach, Contrast contrast,
                        std::span<float> out);

}  // namespace islets
