#include "core/label/totals.h"

#include "core/label/selection.h"

#include <memory>

namespace islets {

Scratch<Totals> tabulate(const Context& context, std::span<const uint32_t> labels, Shape shape,
                         uint32_t count) {
  require(labels.size() == shape.pixels(), "a label for each pixel");
  auto totals = context.scratch<Totals>(size_t{count} + 1);
  std::uninitialized_fill(totals.begin(), totals.end(), Totals{});
  if (labels.empty()) return totals;
  const uint32_t* row = labels.data();
  for (uint32_t z = 0; z < shape.depth; ++z) {
    for (uint32_t y = 0; y < shape.height; ++y, row += shape.width) {
      context.throwIfCancelled();
      for (uint32_t x = 0; x < shape.width;) {
        const uint32_t first = x;
        const uint32_t label = row[x];
        while (++x < shape.width && row[x] == label) continue;
        if (label > count) throwUnknownLabel(label, count);
        totals[label].addRun(first, x - 1, y, z);
      }
    }
  }
  return totals;
}

}  // namespace islets
