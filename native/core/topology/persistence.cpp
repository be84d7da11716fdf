#include "core/topology/persistence.h"

#include <cmath>
#include <limits>
#include <numeric>

#include "core/image/samples.h"
#include "core/support/union_find.h"
#include "core/topology/basins.h"

namespace islets {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// For each basin, the pixel at which its source's component merges into an older one.
Scratch<int32_t> sweep(const Context& context, const Basins& basins, const Scratch<uint32_t>& keys) {
  const size_t count = basins.sources.size();
  auto ages = context.scratch<uint64_t>(count);
  ages[Basins::kOutside] = 0;
  for (size_t basin = Basins::kOutside + 1; basin < count; ++basin)
    ages[basin] = uint64_t{keys[basins.sources[basin]]} << 32 | basin;

  auto passKeys = context.scratch<uint32_t>(basins.passes.size());
  for (size_t pass = 0; pass < passKeys.size(); ++pass) passKeys[pass] = keys[basins.passes[pass].pixel];

  auto deaths = context.scratch<int32_t>(count);
  std::fill(deaths.begin(), deaths.end(), PersistencePair::kNever);
  auto parents = context.scratch<uint32_t>(count);
  std::iota(parents.begin(), parents.end(), 0U);
  const UnionFind sets(parents.data());
  for (const uint32_t next : sortByKey(context, passKeys.span())) {
    context.throwIfCancelled();
    const Basins::Pass& pass = basins.passes[next];
    const uint32_t first = sets.find(pass.first);
    const uint32_t second = sets.find(pass.second);
    if (first == second) continue;
    // A root holds the age of its set's eldest basin, whose number is the age's low half.
    const uint64_t elder = std::min(ages[first], ages[second]);
    deaths[static_cast<uint32_t>(std::max(ages[first], ages[second]))] = static_cast<int32_t>(pass.pixel);
    sets.unite(first, second);
    ages[std::min(first, second)] = elder;
  }
  return deaths;
}

Order opposite(Order order) { return order == Order::kAscending ? Order::kDescending : Order::kAscending; }

}  // namespace

std::vector<PersistencePair> persistence(const Context& context, const ImageView& image,
                                         const PersistenceOptions& options) {
  // A hole is a component of the other pixels that is cut off from the outside. So holes are found by running
  // time backwards with the other connectivity (Garin and others, 2020).
  const bool isDual = options.findsHoles;
  const uint32_t connectivity = isDual ? 4 + 8 - options.connectivity : options.connectivity;
  const auto keys = pixelKeys(context, image, isDual ? opposite(options.order) : options.order);
  const Basins basins =
      findBasins(context, keys.span(), image.shape, connectivity, isDual ? Border::kOpen : Border::kClosed);
  const Scratch<int32_t> deaths = sweep(context, basins, keys);

  const double never = options.order == Order::kAscending ? kInfinity : -kInfinity;
  auto pairs = context.scratch<PersistencePair>(deaths.size());
  auto lifetimes = context.scratch<double>(deaths.size());
  uint32_t count = 0;
  for (size_t basin = Basins::kOutside + 1; basin < deaths.size(); ++basin) {
    const auto source = static_cast<int32_t>(basins.sources[basin]);
    const int32_t pass = deaths[basin];
    const bool dies = pass != PersistencePair::kNever;
    const double start = valueAt(image, source);
    const double end = dies ? valueAt(image, pass) : never;
    if (dies && start == end) continue;
    lifetimes[count] = dies ? std::abs(start - end) : kInfinity;
    if (lifetimes[count] < options.minLifetime) continue;
    pairs[count++] =
        isDual ? PersistencePair{end, start, pass, source} : PersistencePair{start, end, source, pass};
  }

  std::vector<PersistencePair> sorted;
  sorted.reserve(count);
  for (const uint32_t pair :
       sortPixels(context, ImageView::of(lifetimes.data(), {count, 1}), Order::kDescending))
    sorted.push_back(pairs[pair]);
  return sorted;
}

}  // namespace islets
