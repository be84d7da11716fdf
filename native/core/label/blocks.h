#pragma once

// The per-voxel work of labelling a volume block by block. lib/zarr holds the rest.

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/image/image.h"
#include "core/simd/totals.h"
#include "core/support/context.h"

namespace islets {

// Counts or steps along z, y, x and the channels, in elements.
using BoxAxes = std::array<uint32_t, 4>;

// Where a box lies in an array.
struct BoxLayout {
  uint32_t first;
  BoxAxes strides;
};

// Copies a box of elements of `elementSize` bytes. Throws an InputError if it leaves either array.
void copyBox(std::span<const std::byte> source, const BoxLayout& from, std::span<std::byte> target,
             const BoxLayout& to, const BoxAxes& counts, size_t elementSize);

inline constexpr size_t kExtentFields = 8;

// For labels in raster order, and their `totals` from label 1, writes each one's area, bounds and first pixel
// to `extents`, and its three sums to `sums`. Both must have room.
void describeParts(std::span<const uint32_t> labels, Shape shape, std::span<const Totals> totals,
                   std::span<uint32_t> extents, std::span<double> sums);

// The distinct pairs of labels that touch across a seam, as own, other, own, other and so on. The two sides
// face each other, and a contact may also take one step along `freeSteps` of their axes.
std::vector<uint32_t> linkSides(const Context& context, std::span<const uint32_t> own,
                                std::span<const uint32_t> other, uint32_t width, uint32_t freeSteps);

// Fills a chunk with the new labels of a block's pixels from `corner` on, and with 0 beyond the block.
// A new label is one word or, lowest first, two. Returns whether any is not 0.
bool paintChunk(const ImageView& labels, std::span<const uint32_t> newLabels, uint32_t wordsPerLabel,
                const std::array<uint32_t, 3>& corner, Shape chunk, std::span<uint32_t> out);

}  // namespace islets
