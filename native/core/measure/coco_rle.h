#pragma once

#include <cstdint>
#include <vector>

#include "core/measure/label_runs.h"

namespace islets::measure {

// A list for each label: that of label n is items[starts[n - 1]] up to items[starts[n]].
template <class Item>
struct ListsByLabel {
  std::vector<Item> items;
  std::vector<uint32_t> starts{0};
};

// The lengths of the stretches outside and inside each component in turn, going down one column after
// another.
ListsByLabel<uint32_t> cocoCounts(const Context& context, const LabelImage& image);

// The same in the ASCII form that COCO calls compressed.
ListsByLabel<uint8_t> compressCocoCounts(const ListsByLabel<uint32_t>& counts);

}  // namespace islets::measure
