#include "core/graph/ranking.h"

#include <algorithm>
#include <numeric>

#include "core/support/sort.h"

namespace islets {

Ranking rankBySize(const Context& context, std::span<const double> sizes) {
  std::vector<uint32_t> order(sizes.size());
  std::iota(order.begin(), order.end(), uint32_t{0});
  std::stable_sort(order.begin(), order.end(),
                   cancellable(context, [sizes](uint32_t a, uint32_t b) { return sizes[a] > sizes[b]; }));
  Ranking ranking{std::vector<uint32_t>(sizes.size()), std::vector<double>(sizes.size())};
  for (size_t place = 0; place < order.size(); ++place) {
    ranking.places[order[place]] = static_cast<uint32_t>(place);
    ranking.sizes[place] = sizes[order[place]];
  }
  return ranking;
}

}  // namespace islets
