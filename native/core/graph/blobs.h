#pragma once

// Label images kept in RGBA bytes. A pixel holds its blob's id plus one, most significant byte first.

#include <cstdint>
#include <span>
#include <vector>

#include "core/image/image.h"
#include "core/support/context.h"

namespace islets {

// Overwrites each pixel with its blob, and returns the blobs' sizes. A blob is a group of pixels that are not
// black and that share sides. Ids go by descending size, then by first pixel. More than `mostBlobs` are
// refused before any pixel changes.
std::vector<double> labelRgba(const Context& context, std::span<uint8_t> rgba, Shape shape,
                              uint32_t mostBlobs = UINT32_MAX);

struct BlobSizes {
  std::vector<uint32_t> ids;  // Those that occur, ascending.
  std::vector<uint32_t> sizes;
};

BlobSizes collectBlobs(const Context& context, std::span<const uint8_t> rgba);

// Paints the first five blobs red, green, blue, yellow and magenta, and the rest white.
void visualizeBlobs(const Context& context, std::span<uint8_t> rgba);

}  // namespace islets
