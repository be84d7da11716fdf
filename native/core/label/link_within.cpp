#include <numeric>
#include <vector>

#include "core/label/contacts.h"
#include "core/label/link.h"
#include "core/label/link_above.h"
#include "core/support/union_find.h"

namespace islets {
namespace {

using Step = Neighbourhood::Step;

// Each neighbour comes before its run. Most pairs are settled without a branch: a run that is still a root
// takes its neighbour's parent, and one that shares that parent needs nothing.
void unitePairs(std::span<RunPair> pairs, uint32_t* parent) {
  size_t unsettled = 0;
  for (const auto [run, neighbour] : pairs) {
    const uint32_t theirs = parent[parent[neighbour]];
    const uint32_t before = parent[run];
    const uint32_t ours = parent[before == run ? theirs : before];
    parent[run] = ours;
    // Always written, and kept only if the count moves past it.
    pairs[unsettled] = {ours, theirs};
    unsettled += ours != theirs;
  }
  const UnionFind sets(parent);
  for (const auto [run, neighbour] : pairs.first(unsettled)) sets.unite(run, neighbour);
}

void linkSteps(const Context& context, const Problem& problem, const Strip& strip,
               std::span<const Step> steps) {
  ContactFinder contacts(context, problem.join);
  for (size_t block = 0; block < strip.wordCount(); block += kBlockWords) {
    context.throwIfCancelled();
    const size_t end = std::min(block + kBlockWords, strip.wordCount());
    // The last test is for a block that lies wholly inside one run.
    if (strip.rank()[end] == strip.rank()[block] && strip.mask()[block] == 0) continue;
    for (const Step& step : steps) {
      const size_t back = strip.wordsBack(step.offset);
      const size_t begin = std::max(block, back);
      if (begin >= end) continue;
      const int64_t otherBit = static_cast<int64_t>((begin - back) * kWordBits) + step.offset.x;
      const Overlap overlap{strip, begin, end - begin, strip, otherBit, strip.pixelDistance(step.offset),
                            true};
      unitePairs(contacts.find(overlap, step), strip.runLabels());
    }
  }
}

}  // namespace

uint32_t flatten(const Context& context, UnionFind sets, uint32_t size) {
  constexpr size_t kMembersAtOnce = size_t{1} << 20;
  uint32_t count = 0;
  for (size_t begin = 1; begin <= size; begin += kMembersAtOnce) {
    context.throwIfCancelled();
    count = sets.flatten(begin, std::min(begin + kMembersAtOnce, size_t{size} + 1), count);
  }
  return count;
}

void linkWithin(const Context& context, const Problem& problem, Strip& strip) {
  const Neighbourhood& near = problem.neighbourhood;
  const bool linksAbove = strip.joinsInY().before != nullptr && near.contains({-1, 0, 0});
  const bool diagonals = !strip.runsCanAbut() && near.contains({-1, -1, 0}) && near.contains({1, -1, 0});
  if (linksAbove) {
    linkAbove(context, strip, diagonals);
  } else {
    std::iota(strip.runLabels(), strip.runLabels() + strip.runCount() + 1, 0);
  }

  std::vector<Step> steps;
  for (const Step& step : near.steps()) {
    const auto [x, y, z] = step.offset;
    const bool isWithinRun = step.offset == Offset{-1, 0, 0};
    const bool isLinked = linksAbove && z == 0 && y == -1 && std::abs(x) <= (diagonals ? 1 : 0);
    const bool fits =
        uint32_t(std::abs(x)) < problem.shape().width && uint32_t(std::abs(y)) < problem.shape().height;
    if (fits && !isWithinRun && !isLinked) steps.push_back(step);
  }
  // A twin's contacts are few, and are cheaper to settle once the runs have parents.
  std::stable_partition(steps.begin(), steps.end(),
                        [](const Step& step) { return step.hasNearerTwin == std::array<bool, 3>{}; });
  if (!steps.empty()) linkSteps(context, problem, strip, steps);

  strip.componentCount = flatten(context, UnionFind(strip.runLabels()), strip.runCount());
}

}  // namespace islets
