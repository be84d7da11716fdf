#pragma once

// COCO's run-length encoding: the lengths of the stretches outside and inside a mask in turn, going down one
// column after another.

#include <cstdint>
#include <span>
#include <vector>

#include "core/measure/label_runs.h"

namespace islets::measure {

// A list for each label: that of label n is items[starts[n - 1]] up to items[starts[n]]. There may be
// unused items after the last.
template <class Item>
struct ListsByLabel {
  Scratch<Item> items;
  Scratch<uint32_t> starts;
};

ListsByLabel<uint32_t> cocoCounts(const Context& context, const LabelImage& image);

// The same in the ASCII form that COCO calls compressed.
ListsByLabel<uint8_t> compressCocoCounts(const Context& context, const ListsByLabel<uint32_t>& counts);

// Masks end to end. The items of a compressed one are its characters' codes.
struct CocoMasks {
  std::span<const uint32_t> items;
  std::span<const uint32_t> starts;
  std::span<const uint8_t> isCompressed;
};

// Paints the masks in order, and numbers from 1 those that still show. Returns, for each label from 0, its
// mask's place from 1. Throws an InputError for counts that are malformed or do not cover the image.
std::vector<uint32_t> paintCocoMasks(const Context& context, const CocoMasks& masks, Shape shape,
                                     std::span<uint32_t> out);

}  // namespace islets::measure
