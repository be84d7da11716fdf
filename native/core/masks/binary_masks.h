#pragma once

#include <cstdint>
#include <span>

#include "core/grid/neighbourhood.h"
#include "core/image/foreground.h"
#include "core/support/context.h"

namespace islets {

enum class Mark : uint8_t { kForeground, kBackground };

// Writes a row of bits as 0 and 1.
void unpackBits(const uint64_t* words, std::span<uint8_t> out);

// Writes 1 on the marked pixels and 0 on the rest.
void writeMask(const Context& context, const Foreground& foreground, Mark mark, std::span<uint8_t> out);

// Writes 1 on each 8 or 26-connected component of {v >= lower} that has a pixel with v >= higher.
void hysteresis(const Context& context, const ImageView& image, double lower, double higher,
                std::span<uint8_t> out);

// Writes the foreground and its holes: the components of the background, connected by `neighbourhood`, that
// touch no border and have at most `maxArea` pixels.
void fillHoles(const Context& context, const Foreground& foreground, const Neighbourhood& neighbourhood,
               uint32_t maxArea, std::span<uint8_t> out);

}  // namespace islets
