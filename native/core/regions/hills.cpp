#include "core/regions/hills.h"

#include <cmath>
#include <numeric>
#include <utility>

#include "core/grid/offsets.h"
#include "core/grid/sweep.h"
#include "core/simd/kernel.h"
#include "core/support/hash_index.h"
#include "core/support/sort.h"
#include "core/support/union_find.h"

namespace islets {
namespace {

constexpr size_t kGrain = 2048;
// Marks an entry that is a label, and no longer the index of the next pixel up.
constexpr uint32_t kIsLabel = 1U << 31;

// Of equal heights the later pixel is the higher, so no way leads in a circle.
void pointUphill(const Context& context, const Field& heights, float floor, std::span<uint32_t> ways) {
  std::vector<Offset> around = offsetsWithin(heights.shape, 2);
  around.insert(around.begin() + std::ssize(around) / 2, Offset{});
  context.parallelRanges(ways.size(), kGrain, [&](size_t begin, size_t end) {
    runOn(context.kernel, [&, floor] {
      float best[kGrain];
      uint32_t way[kGrain] = {};
      // Neighbours come in raster order, the pixel among them, so each beats all earlier ones that are as
      // high.
      std::fill_n(best, end - begin, -HUGE_VALF);
      const auto offer = [&](size_t pixel, size_t neighbour, size_t length) {
        const float* const others = &heights[neighbour];
        const auto first = static_cast<uint32_t>(neighbour);
        const size_t at = pixel - begin;
        for (uint32_t x = 0; x < static_cast<uint32_t>(length); ++x) {
          const uint32_t isHigher = others[x] >= best[at + x] ? UINT32_MAX : 0;
          way[at + x] = (isHigher & (first + x)) | (~isHigher & way[at + x]);
          best[at + x] = std::max(best[at + x], others[x]);
        }
      };
      forEachNeighbourRun(heights.shape, around, begin, end, offer);
      for (size_t x = 0; x < end - begin; ++x)
        ways[begin + x] = heights[begin + x] > floor ? way[x] : kIsLabel;
    });
  });
}

Hills climb(const Context& context, const Field& heights, float floor) {
  Hills hills{context.scratch<uint32_t>(heights.values.size()), {0}};
  const std::span<uint32_t> ways = hills.labels.span();
  pointUphill(context, heights, floor, ways);
  for (uint32_t start = 0; start < ways.size(); ++start) {
    if (ways[start] >= kIsLabel) continue;
    context.throwIfCancelled();
    uint32_t top = start;
    while (ways[top] < kIsLabel && ways[top] != top) top = ways[top];
    if (ways[top] == top) {
      ways[top] = kIsLabel | static_cast<uint32_t>(hills.summits.size());
      hills.summits.push_back(heights[top]);
    }
    for (uint32_t pixel = start; pixel != top;) pixel = std::exchange(ways[pixel], ways[top]);
  }
  forEachInParallel(context, ways.size(), [&](size_t pixel) { ways[pixel] &= ~kIsLabel; });
  return hills;
}

struct Pass {
  uint64_t hills;
  float height;
};

std::vector<Pass> highestPassesFirst(const Context& context, const Field& heights, const Hills& hills,
                                     double leastPass) {
  std::vector<Pass> passes;
  HashIndex index(context);
  forEachBorderFace(context, heights.shape, hills.labels.span(), [&](size_t pixel, size_t neighbour, size_t) {
    const uint32_t a = hills.labels[pixel];
    const uint32_t b = hills.labels[neighbour];
    const Pass pass{pairKey(a, b), std::min(heights[pixel], heights[neighbour])};
    if (a == 0 || b == 0 || pass.height < leastPass * std::min(hills.summits[a], hills.summits[b])) return;
    const uint32_t number = index.numberOf(pass.hills, [&](uint32_t known) { return passes[known].hills; });
    if (number == passes.size()) passes.push_back(pass);
    passes[number].height = std::max(passes[number].height, pass.height);
  });
  sortUnlessCancelled(context, std::span(passes), [](const Pass& a, const Pass& b) {
    return a.height > b.height || (a.height == b.height && a.hills < b.hills);
  });
  return passes;
}

}  // namespace

Hills findHills(const Context& context, const Field& heights, float floor, double leastPass) {
  Hills hills = climb(context, heights, floor);
  std::vector<uint32_t> parents(hills.summits.size());
  std::iota(parents.begin(), parents.end(), 0);
  const UnionFind ranges(parents.data());
  for (const Pass& pass : highestPassesFirst(context, heights, hills, leastPass)) {
    const uint32_t a = ranges.find(static_cast<uint32_t>(pass.hills >> 32));
    const uint32_t b = ranges.find(static_cast<uint32_t>(pass.hills));
    if (pass.height < leastPass * std::min(hills.summits[a], hills.summits[b])) continue;
    hills.summits[a] = hills.summits[b] = std::max(hills.summits[a], hills.summits[b]);
    ranges.unite(a, b);
  }
  std::vector<float> summits(size_t{ranges.flatten(static_cast<uint32_t>(parents.size() - 1))} + 1);
  for (size_t hill = 0; hill < parents.size(); ++hill)
    summits[parents[hill]] = std::max(summits[parents[hill]], hills.summits[hill]);
  renumber(context, hills.labels.span(), parents);
  return {std::move(hills.labels), std::move(summits)};
}

void forEachBorderFace(const Context& context, const Shape& shape, std::span<const uint32_t> labels,
                       FunctionRef<void(size_t, size_t, size_t)> visit) {
  constexpr std::array<Offset, 3> kForward{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  constexpr size_t kBlock = 8;
  forEachNeighbourRun(
      shape, kForward, 0, labels.size(), [&](size_t pixel, size_t neighbour, size_t length, size_t axis) {
        context.throwIfCancelled();
        const uint32_t* const own = &labels[pixel];
        const uint32_t* const other = &labels[neighbour];
        for (size_t first = 0; first < length; first += kBlock) {
          // Most blocks hold no border, which one comparison shows.
          if (first + kBlock <= length && std::equal(own + first, own + first + kBlock, other + first))
            continue;
          for (size_t x = first; x < std::min(first + kBlock, length); ++x) {
            if (own[x] != other[x]) visit(pixel + x, neighbour + x, axis);
          }
        }
      });
}

void renumber(const Context& context, std::span<uint32_t> labels, std::span<const uint32_t> newLabels) {
  forEachInParallel(context, labels.size(), [=](size_t pixel) { labels[pixel] = newLabels[labels[pixel]]; });
}

uint32_t numberByFirstPixel(const Context& context, std::span<uint32_t> labels, uint32_t highest) {
  std::vector<uint32_t> newLabels(size_t{highest} + 1);
  uint32_t last = 0;
  for (uint32_t& label : labels) {
    if (label == 0) continue;
    if (newLabels[label] == 0) {
      context.throwIfCancelled();
      newLabels[label] = ++last;
    }
    label = newLabels[label];
  }
  return last;
}

}  // namespace islets
