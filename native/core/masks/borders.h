#pragma once

// Pixels picked by counting their neighbours. A neighbour outside the image does not exist.

#include <cstddef>
#include <cstdint>
#include <span>

#include "core/image/image.h"
#include "core/support/context.h"

namespace islets {

// Writes 1 where a neighbour at one of the offsets has another value.
void findBorders(const Context& context, const ImageView& image, std::span<const Offset> offsets,
                 std::span<uint8_t> out);

// Writes 1 where fewer than 7 of a voxel's 18 neighbours are non-zero: the rims of sheets, and all that is
// far from any solid.
void findSurfaceBorders(const Context& context, const ImageView& volume, std::span<uint8_t> out);

// Copies the samples where the mask is set, and writes 0 elsewhere.
void keepMasked(const ImageView& image, std::span<const uint8_t> mask, std::span<std::byte> out);

}  // namespace islets
