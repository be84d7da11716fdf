// A largest matching of a bipartite graph. Pairs are first taken greedily, from the highest IoU down, and one
// is given up only along an augmenting path, which gains a pair. A matching with no such path is a largest
// one (Berge's theorem). Each round searches breadth first from all unmatched labels at once, so it costs at
// most one visit to each pair, and finds many paths.

#include "core/measure/matching.h"

#include <numeric>
#include <utility>

#include "core/support/sort.h"

namespace islets::measure {
namespace {

class Matching {
 public:
  Matching(const Context& context, const Overlaps& overlaps)
      : context_(context),
        overlaps_(overlaps),
        firstPair_(overlaps.areasA.size() + 1),
        partnerOfA_(overlaps.areasA.size()),
        partnerOfB_(overlaps.areasB.size()) {
    for (const Overlap& pair : overlaps.pairs) ++firstPair_[pair.a + 1];
    std::partial_sum(firstPair_.begin(), firstPair_.end(), firstPair_.begin());
    std::vector<uint32_t> roots = takeGreedily();
    if (!roots.empty()) visits_.resize(partnerOfB_.size());
    for (uint32_t round = 1; augment(roots, round); ++round)
      std::erase_if(roots, [this](uint32_t a) { return partnerOfA_[a] != 0; });
  }

  bool holds(const Overlap& pair) const { return partnerOfA_[pair.a] == pair.b; }

  Unmatched unmatched() const {
    return {withoutPartner(partnerOfA_, overlaps_.areasA), withoutPartner(partnerOfB_, overlaps_.areasB)};
  }

 private:
  // When a label of b was last reached, and from which label of a.
  struct Visit {
    uint32_t round = 0;
    uint32_t from = 0;
  };

  static std::vector<uint32_t> withoutPartner(std::span<const uint32_t> partners,
                                              std::span<const uint32_t> areas) {
    std::vector<uint32_t> labels;
    for (uint32_t label = 1; label < partners.size(); ++label) {
      if (partners[label] == 0 && areas[label] > 0) labels.push_back(label);
    }
    return labels;
  }

  std::span<const Overlap> pairsOf(uint32_t a) const {
    return std::span(overlaps_.pairs).subspan(firstPair_[a], firstPair_[a + 1] - firstPair_[a]);
  }

  void takeIfFree(const Overlap& pair) {
    if (partnerOfA_[pair.a] != 0 || partnerOfB_[pair.b] != 0) return;
    partnerOfA_[pair.a] = pair.b;
    partnerOfB_[pair.b] = pair.a;
  }

  // Returns the labels of a that have a pair but lost it to another.
  std::vector<uint32_t> takeGreedily() {
    // A label has at most one pair above a half, and it has no better one, so those need no sorting.
    std::vector<std::pair<double, const Overlap*>> weaker;
    for (const Overlap& pair : overlaps_.pairs) {
      context_.throwIfCancelled();
      const double iou = overlaps_.iou(pair);
      if (iou > 0.5) takeIfFree(pair);
      if (iou <= 0.5) weaker.emplace_back(-iou, &pair);
    }
    sortUnlessCancelled(context_, std::span(weaker));
    for (const auto& [rank, pair] : weaker) takeIfFree(*pair);

    std::vector<uint32_t> losers;
    for (uint32_t a = 1; a < partnerOfA_.size(); ++a) {
      if (partnerOfA_[a] == 0 && !pairsOf(a).empty()) losers.push_back(a);
    }
    return losers;
  }

  // Grows a tree of alternating paths from each root, until it reaches a free label of b. The trees share no
  // label, so neither do the paths. Returns whether there was one.
  bool augment(std::span<const uint32_t> roots, uint32_t round) {
    struct Branch {
      uint32_t a;
      uint32_t root;
    };
    std::vector<Branch> queue;
    queue.reserve(roots.size());
    for (const uint32_t root : roots) queue.push_back({root, root});
    bool hasGained = false;
    for (size_t next = 0; next < queue.size(); ++next) {
      context_.throwIfCancelled();
      const Branch branch = queue[next];
      for (const Overlap& pair : pairsOf(branch.a)) {
        if (partnerOfA_[branch.root] != 0) break;
        if (visits_[pair.b].round == round) continue;
        visits_[pair.b] = {round, branch.a};
        if (partnerOfB_[pair.b] != 0) {
          queue.push_back({partnerOfB_[pair.b], branch.root});
        } else {
          flipPathTo(pair.b);
          hasGained = true;
        }
      }
    }
    return hasGained;
  }

  void flipPathTo(uint32_t b) {
    while (b != 0) {
      const uint32_t a = partnerOfB_[b] = visits_[b].from;
      b = std::exchange(partnerOfA_[a], b);
    }
  }

  const Context& context_;
  const Overlaps& overlaps_;
  std::vector<uint32_t> firstPair_;
  // 0 for none.
  std::vector<uint32_t> partnerOfA_;
  std::vector<uint32_t> partnerOfB_;
  std::vector<Visit> visits_;
};

}  // namespace

Unmatched keepLargestMatching(const Context& context, Overlaps& overlaps, double minIoU) {
  std::erase_if(overlaps.pairs, [&](const Overlap& pair) { return overlaps.iou(pair) < minIoU; });
  const Matching matching(context, overlaps);
  std::erase_if(overlaps.pairs, [&](const Overlap& pair) { return !matching.holds(pair); });
  return matching.unmatched();
}

}  // namespace islets::measure
