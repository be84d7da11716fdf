#pragma once

#include <cstdint>
#include <vector>

#include "core/regions/field.h"

namespace islets {

// A field cut into hills: a summit, and the pixels whose steepest way up leads to it. That is a watershed
// which needs no queue.
struct Hills {
  Scratch<uint32_t> labels;    // From 1, and 0 at or below the floor.
  std::vector<float> summits;  // The height of each label.
};

// Hills count as one if a pass between them reaches `leastPass` times the lower summit. `floor` is not
// negative.
Hills findHills(const Context& context, const Field& heights, float floor, double leastPass);

// Calls visit(pixel, neighbour, axis) for each face between two different labels, 0 among them.
void forEachBorderFace(const Context& context, const Shape& shape, std::span<const uint32_t> labels,
                       FunctionRef<void(size_t, size_t, size_t)> visit);

// Two labels as one number, whichever comes first.
inline uint64_t pairKey(uint32_t a, uint32_t b) { return uint64_t{std::min(a, b)} << 32 | std::max(a, b); }

void renumber(const Context& context, std::span<uint32_t> labels, std::span<const uint32_t> newLabels);

// Numbers the labels up to `highest` that occur by their first pixels, and returns how many do.
uint32_t numberByFirstPixel(const Context& context, std::span<uint32_t> labels, uint32_t highest);

}  // namespace islets
