#include "core/regions/euclidean_tree.h"

#include <atomic>
#include <numeric>
#include <vector>

#include "core/image/pixel_order.h"

namespace islets {
namespace {

constexpr double kFar = std::numeric_limits<double>::infinity();

// A k-d tree that finds each point's nearest neighbour outside its own group. It skips the subtrees that lie
// wholly in that group (March, Ram and Gray, 2010), and those farther away than the group's best edge so far.
// A kDimensions other than 0 fixes the number of axes, which unrolls the loops.
template <size_t kDimensions>
class ForeignNeighbours {
 public:
  ForeignNeighbours(const Context& context, std::span<const double> points, size_t axes)
      : context_(context),
        dimensions_(axes),
        ids_(context.scratch<uint32_t>(points.size() / axes)),
        points_(context.scratch<double>(points.size())),
        groups_(context.scratch<uint32_t>(ids_.size())),
        nearest_(context.scratch<Nearest>(ids_.size())) {
    while (ids_.size() > firstLeaf_ * kLeafSize) firstLeaf_ *= 2;
    nodes_ = context.scratch<Node>(2 * firstLeaf_);
    boxes_ = context.scratch<double>(nodes_.size() * 2 * axes);
    std::iota(ids_.begin(), ids_.end(), 0);
    nodes_[1] = {0, static_cast<uint32_t>(ids_.size()), kNone};
    for (size_t first = 1; first <= firstLeaf_; first *= 2) {
      context.parallelRanges(first, first / kTasks + 1, [&](size_t begin, size_t end) {
        for (size_t node = first + begin; node < first + end; ++node) build(node, points);
      });
    }
    for (size_t place = 0; place < ids_.size(); ++place) {
      std::copy_n(&points[ids_[place] * axes], axes, &points_[place * axes]);
      nearest_[place] = {0, kNone};
    }
  }

  void findLightest(std::span<const uint32_t> groups, std::span<WeightedEdge> lightest) {
    assignGroups(groups);
    // Threads race to lower these. That changes how much they search, and never which edge is lightest.
    std::vector<std::atomic<double>> bounds(lightest.size());
    for (std::atomic<double>& bound : bounds) bound.store(kFar, std::memory_order_relaxed);
    const auto tighten = [&](size_t place) {
      std::atomic<double>& bound = bounds[groups_[place]];
      if (nearest_[place].place != kNone && nearest_[place].squared < bound.load(std::memory_order_relaxed))
        bound.store(nearest_[place].squared, std::memory_order_relaxed);
    };

    // A neighbour from the last round that is still foreign is still the nearest.
    for (size_t place = 0; place < ids_.size(); ++place) {
      Nearest& known = nearest_[place];
      if (known.place != kNone && groups_[known.place] == groups_[place]) known.place = kNone;
      tighten(place);
    }
    context_.parallelRanges(firstLeaf_, kLeavesAtOnce, [&](size_t begin, size_t end) {
      for (size_t leaf = firstLeaf_ + begin; leaf < firstLeaf_ + end; ++leaf) {
        context_.throwIfCancelled();
        for (size_t place = nodes_[leaf].begin; place < nodes_[leaf].end; ++place) {
          const double bound = bounds[groups_[place]].load(std::memory_order_relaxed);
          if (nearest_[place].place != kNone || nearest_[place].squared > bound) continue;
          nearest_[place] = searchOutwards(leaf, place, bound);
          tighten(place);
        }
      }
    });
    for (size_t place = 0; place < ids_.size(); ++place) {
      const Nearest found = nearest_[place];
      if (found.place == kNone) continue;
      WeightedEdge& edge = lightest[groups_[place]];
      edge = std::min(edge, WeightedEdge::between(ids_[place], ids_[found.place], found.squared));
    }
  }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;
  static constexpr size_t kLeafSize = 16;
  static constexpr size_t kTasks = 64;
  static constexpr size_t kLeavesAtOnce = 64;

  // The children of node n are 2n and 2n + 1. Points are stored in the order of the leaves.
  struct Node {
    uint32_t begin;
    uint32_t end;
    uint32_t group;  // That of all its points, or kNone.
    uint32_t axis = 0;
    double plane = 0;  // Where its children meet on that axis.
  };

  struct Nearest {
    double squared;  // With no place, a distance within which there is no foreign point.
    uint32_t place;
  };

  size_t dimensions() const { return kDimensions == 0 ? dimensions_ : kDimensions; }
  double* lowCorner(size_t node) const { return &boxes_[2 * node * dimensions()]; }
  double* highCorner(size_t node) const { return lowCorner(node) + dimensions(); }

  // Measures a node's box, and halves its points across the longest side.
  void build(size_t node, std::span<const double> points) {
    const Node whole = nodes_[node];
    double* const low = lowCorner(node);
    double* const high = highCorner(node);
    std::fill_n(low, dimensions(), kFar);
    std::fill_n(high, dimensions(), -kFar);
    for (size_t place = whole.begin; place < whole.end; ++place) {
      const double* point = &points[ids_[place] * dimensions()];
      for (size_t axis = 0; axis < dimensions(); ++axis) {
        low[axis] = std::min(low[axis], point[axis]);
        high[axis] = std::max(high[axis], point[axis]);
      }
    }
    if (node >= firstLeaf_) return;

    size_t longest = 0;
    for (size_t axis = 1; axis < dimensions(); ++axis) {
      if (high[axis] - low[axis] > high[longest] - low[longest]) longest = axis;
    }
    const uint32_t middle = std::midpoint(whole.begin, whole.end);
    std::nth_element(ids_.data() + whole.begin, ids_.data() + middle, ids_.data() + whole.end,
                     [&](uint32_t a, uint32_t b) {
                       return points[a * dimensions() + longest] < points[b * dimensions() + longest];
                     });
    nodes_[node].axis = static_cast<uint32_t>(longest);
    nodes_[node].plane = points[ids_[middle] * dimensions() + longest];
    nodes_[2 * node] = {whole.begin, middle, kNone};
    nodes_[2 * node + 1] = {middle, whole.end, kNone};
  }

  void assignGroups(std::span<const uint32_t> groups) {
    for (size_t place = 0; place < ids_.size(); ++place) groups_[place] = groups[ids_[place]];
    for (size_t node = nodes_.size() - 1; node >= firstLeaf_; --node) {
      const uint32_t* first = groups_.data() + nodes_[node].begin;
      const uint32_t* end = groups_.data() + nodes_[node].end;
      nodes_[node].group = std::equal(first + 1, end, first) ? *first : kNone;
    }
    for (size_t node = firstLeaf_ - 1; node >= 1; --node)
      nodes_[node].group =
          nodes_[2 * node].group == nodes_[2 * node + 1].group ? nodes_[2 * node].group : kNone;
  }

  // Summed as squaredDistance sums, so that rounding never puts a box farther away than a point inside it.
  double squaredDistanceToBox(const double* point, size_t node) const {
    const double* low = lowCorner(node);
    const double* high = highCorner(node);
    double sum = 0;
    for (size_t axis = 0; axis < dimensions(); ++axis) {
      const double gap = point[axis] - std::min(std::max(point[axis], low[axis]), high[axis]);
      sum += gap * gap;
    }
    return sum;
  }

  Nearest searchOutwards(size_t leaf, size_t from, double bound) const {
    const double* point = &points_[from * dimensions()];
    Nearest best{bound, kNone};
    search(leaf, from, best);
    for (size_t node = leaf; node > 1; node /= 2) {
      // Most siblings are ruled out by the plane that parts them from this node.
      const Node& parent = nodes_[node / 2];
      const double gap = point[parent.axis] - parent.plane;
      if (gap * gap <= best.squared && squaredDistanceToBox(point, node ^ 1) <= best.squared)
        search(node ^ 1, from, best);
    }
    return best;
  }

  // Among equally near points the lowest id wins, as it does in the order of edges.
  void search(size_t node, size_t from, Nearest& best) const {
    const uint32_t group = groups_[from];
    if (nodes_[node].group == group) return;
    const double* point = &points_[from * dimensions()];
    if (node >= firstLeaf_) {
      for (uint32_t place = nodes_[node].begin; place < nodes_[node].end; ++place) {
        const double squared = squaredDistance(point, &points_[place * dimensions()], dimensions());
        if (squared > best.squared || groups_[place] == group) continue;
        if (squared < best.squared || best.place == kNone || ids_[place] < ids_[best.place])
          best = {squared, place};
      }
      return;
    }
    const double gaps[] = {squaredDistanceToBox(point, 2 * node), squaredDistanceToBox(point, 2 * node + 1)};
    const size_t nearer = gaps[1] < gaps[0] ? 1 : 0;
    for (const size_t child : {nearer, 1 - nearer}) {
      if (gaps[child] <= best.squared) search(2 * node + child, from, best);
    }
  }

  const Context& context_;
  size_t dimensions_;
  size_t firstLeaf_ = 1;
  Scratch<uint32_t> ids_;
  Scratch<double> points_;
  Scratch<uint32_t> groups_;
  Scratch<Nearest> nearest_;
  Scratch<Node> nodes_;
  Scratch<double> boxes_;
};

// On a line, the tree joins each point to the next.
Scratch<WeightedEdge> chain(const Context& context, std::span<const double> points) {
  const Scratch<uint32_t> order =
      sortPixels(context, ImageView::of(points.data(), {static_cast<uint32_t>(points.size()), 1}));
  Scratch<WeightedEdge> tree = context.scratch<WeightedEdge>(points.size() - 1);
  for (size_t place = 0; place < tree.size(); ++place) {
    const uint32_t a = order[place];
    const uint32_t b = order[place + 1];
    tree[place] = WeightedEdge::between(a, b, squaredDistance(&points[a], &points[b], 1));
  }
  return tree;
}

template <size_t kDimensions>
Scratch<WeightedEdge> treeByIndex(const Context& context, std::span<const double> points, size_t dimensions) {
  ForeignNeighbours<kDimensions> neighbours(context, points, dimensions);
  return spanningTree(context, static_cast<uint32_t>(points.size() / dimensions),
                      [&](std::span<const uint32_t> groups, std::span<WeightedEdge> lightest) {
                        neighbours.findLightest(groups, lightest);
                      });
}

}  // namespace

Scratch<WeightedEdge> euclideanTree(const Context& context, std::span<const double> points,
                                    size_t dimensions) {
  constexpr size_t kRgb = 3;
  if (dimensions == 1) return chain(context, points);
  return dimensions == kRgb ? treeByIndex<kRgb>(context, points, dimensions)
                            : treeByIndex<0>(context, points, dimensions);
}

}  // namespace islets
