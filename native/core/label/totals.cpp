#include "core/label/totals.h"

#include "core/label/recount.h"

namespace islets {

Scratch<Totals> tabulate(const Context& context, std::span<const uint32_t> labels, Shape shape,
                         uint32_t count) {
  require(labels.size() == shape.pixels(), "a label for each pixel");
  return renumber(context, ImageView::of(labels.data(), shape), {}, count, {});
}

}  // namespace islets
