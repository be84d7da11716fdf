#include "core/measure/run_graph.h"

#include <numeric>

#include "core/support/union_find.h"

namespace islets::measure {
namespace {

constexpr uint64_t kNextRow = 1;
constexpr uint64_t kNextSlice = uint64_t{1} << 32;

uint64_t rowOf(const Run& run) { return run.z * kNextSlice + run.y; }

// Calls visit(i, j) wherever run j lies `step` on from run i and touches it.
template <class Visit>
void forEachLink(const Context& context, Runs runs, uint64_t step, Touch touch, Visit visit) {
  const uint32_t slack = touch == Touch::kBySideOrCorner ? 1 : 0;
  for (uint32_t i = 0, j = 0; j < runs.size();) {
    context.throwIfCancelled();
    for (const size_t pause = std::min(runs.size(), j + kRunsBetweenChecks); j < pause;) {
      const Run& a = runs[i];
      const Run& b = runs[j];
      const uint64_t wanted = rowOf(a) + step;
      const bool isLevel = wanted == rowOf(b);
      if (isLevel && a.begin < b.end + slack && b.begin < a.end + slack) visit(i, j);
      const bool isBehind = isLevel ? a.end < b.end : wanted < rowOf(b);
      i += isBehind;
      j += !isBehind;
    }
  }
}

// The union of two slices, as one.
Runs flattenSlices(Runs first, Runs second, std::vector<Run>& buffer) {
  buffer.resize(first.size() + second.size());
  std::merge(first.begin(), first.end(), second.begin(), second.end(), buffer.begin(),
             [](const Run& a, const Run& b) { return a.y != b.y ? a.y < b.y : a.begin < b.begin; });
  size_t kept = 0;
  for (const Run& run : buffer) {
    if (kept > 0 && buffer[kept - 1].y == run.y && run.begin <= buffer[kept - 1].end) {
      buffer[kept - 1].end = std::max(buffer[kept - 1].end, run.end);
    } else {
      buffer[kept++] = {run.begin, run.end, run.y, 0};
    }
  }
  return {buffer.data(), kept};
}

}  // namespace

uint32_t Pieces::find(const Context& context, Runs runs, Touch touch) {
  numbers_.resize(runs.size() + 1);
  std::iota(numbers_.begin(), numbers_.end(), 0U);
  const UnionFind sets(numbers_.data());
  forEachLink(context, runs, kNextRow, touch, [&](uint32_t i, uint32_t j) { sets.unite(i + 1, j + 1); });
  return sets.flatten(static_cast<uint32_t>(runs.size()));
}

// No three runs share a point, so the shape has the topology of the graph of its runs.
int64_t eulerNumberOfSlice(const Context& context, Runs runs) {
  auto euler = static_cast<int64_t>(runs.size());
  forEachLink(context, runs, kNextRow, Touch::kBySideOrCorner, [&](uint32_t, uint32_t) { --euler; });
  return euler;
}

// Inclusion and exclusion: add each slice, and take away what it shares with the one before.
int64_t eulerNumberOfVolume(const Context& context, Runs runs, std::vector<Run>& buffer) {
  int64_t euler = 0;
  Runs previous;
  while (!runs.empty()) {
    const uint32_t z = runs.front().z;
    const auto end =
        std::partition_point(runs.begin(), runs.end(), [z](const Run& run) { return run.z == z; });
    const Runs slice = runs.first(static_cast<size_t>(end - runs.begin()));
    if (!previous.empty() && previous.front().z + 1 != z) previous = {};
    euler += eulerNumberOfSlice(context, flattenSlices(previous, slice, buffer)) -
             eulerNumberOfSlice(context, previous);
    previous = slice;
    runs = runs.subspan(slice.size());
  }
  return euler;
}

double surfaceArea(const Context& context, Runs runs, const Spacing& spacing) {
  const uint32_t voxels = areaAndBoxOf(runs).pixels;
  const auto facesTowards = [&](uint64_t step) {
    uint32_t open = voxels;
    forEachLink(context, runs, step, Touch::kBySide, [&](uint32_t i, uint32_t j) {
      open -= std::min(runs[i].end, runs[j].end) - std::max(runs[i].begin, runs[j].begin);
    });
    return open;
  };
  return 2 *
         (static_cast<double>(runs.size()) * spacing.y * spacing.z +
          facesTowards(kNextRow) * spacing.x * spacing.z + facesTowards(kNextSlice) * spacing.x * spacing.y);
}

Exits exitsOf(const Context& context, Runs runs) {
  Exits exits;
  exits.fill(areaAndBoxOf(runs).pixels);
  exits[0] = static_cast<uint32_t>(runs.size());
  uint32_t* towardsRow = &exits[1];
  for (const uint64_t step : {kNextRow, kNextSlice - kNextRow, kNextSlice, kNextSlice + kNextRow}) {
    forEachLink(context, runs, step, Touch::kBySideOrCorner, [&](uint32_t i, uint32_t j) {
      for (int64_t x = -1; x <= 1; ++x) {
        const int64_t overlap = std::min<int64_t>(runs[i].end + x, runs[j].end) -
                                std::max<int64_t>(runs[i].begin + x, runs[j].begin);
        towardsRow[x + 1] -= static_cast<uint32_t>(std::max<int64_t>(overlap, 0));
      }
    });
    towardsRow += 3;
  }
  return exits;
}

}  // namespace islets::measure
