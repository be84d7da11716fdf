#include "core/topology/convex_layers.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/geometry/convex_hull.h"
#include "core/geometry/orientation.h"
#include "core/image/pixel_order.h"

namespace islets {
namespace {

// The points' indices by y, and then by x.
std::vector<uint32_t> sortPoints(const Context& context, std::span<const double> x,
                                 std::span<const double> y) {
  const Shape row{static_cast<uint32_t>(x.size()), 1};
  const auto byX = sortPixels(context, ImageView::of(x.data(), row));
  std::vector<double> heights(byX.size());
  for (size_t place = 0; place < heights.size(); ++place) heights[place] = y[byX[place]];
  std::vector<uint32_t> sorted;
  sorted.reserve(byX.size());
  for (const uint32_t place : sortPixels(context, ImageView::of(heights.data(), row)))
    sorted.push_back(byX[place]);
  return sorted;
}

// The power of two that brings the coordinates into the range where orientation is exact.
int exponentToScaleBy(std::span<const double> x, std::span<const double> y) {
  double largest = 0;
  for (size_t point = 0; point < x.size(); ++point) {
    require(std::isfinite(x[point]) && std::isfinite(y[point]), "finite coordinates");
    largest = std::max({largest, std::abs(x[point]), std::abs(y[point])});
  }
  return largest == 0 ? 0 : kLargestExponent - 1 - std::ilogb(largest);
}

// The distinct points are the leaves of a tree whose nodes keep the corners of their own hulls, so a peel
// rebuilds only the nodes above the points that it used up.
class HullTree {
 public:
  HullTree(const Context& context, std::span<const double> x, std::span<const double> y) {
    const int exponent = exponentToScaleBy(x, y);
    sorted_ = sortPoints(context, x, y);
    for (uint32_t place = 0; place < sorted_.size(); ++place) {
      const PlanePoint point{std::ldexp(x[sorted_[place]], exponent),
                             std::ldexp(y[sorted_[place]], exponent)};
      if (sites_.empty() || sites_.back().point != point) sites_.push_back({point, place, place});
      ++sites_.back().endOfCopies;
    }
    firstLeaf_ = std::bit_ceil((sites_.size() + kLeafSize - 1) / kLeafSize);
    corners_.resize(2 * firstLeaf_);
    for (size_t node = corners_.size() - 1; node >= kRoot; --node) {
      context.throwIfCancelled();
      rebuild(node);
    }
  }

  // Moves one copy of each corner to `taken`.
  void peel(std::vector<uint32_t>& taken) {
    for (const uint32_t corner : hull_) {
      Site& site = sites_[corner];
      // Where orientation is not exact, a site can be on both sides of a thin hull.
      if (site.hasCopies()) taken.push_back(sorted_[site.nextCopy++]);
    }
    stale_.clear();
    for (const uint32_t corner : corners_[kRoot]) {
      if (!sites_[corner].hasCopies()) stale_.push_back(firstLeaf_ + corner / kLeafSize);
    }
    // One level at a time, from the leaves up.
    while (!stale_.empty() && stale_[0] >= kRoot) {
      stale_.erase(std::unique(stale_.begin(), stale_.end()), stale_.end());
      for (size_t& node : stale_) {
        rebuild(node);
        node /= 2;
      }
    }
  }

 private:
  static constexpr size_t kLeafSize = 8;
  static constexpr size_t kRoot = 1;  // The children of node n are 2n and 2n + 1.

  struct Site {
    PlanePoint point;
    uint32_t nextCopy;  // In sorted_.
    uint32_t endOfCopies;

    bool hasCopies() const { return nextCopy < endOfCopies; }
  };

  void rebuild(size_t node) {
    std::vector<uint32_t>& corners = corners_[node];
    corners.clear();
    if (node >= firstLeaf_) {
      const size_t first = (node - firstLeaf_) * kLeafSize;
      for (size_t site = first; site < std::min(first + kLeafSize, sites_.size()); ++site) {
        if (sites_[site].hasCopies()) corners.push_back(static_cast<uint32_t>(site));
      }
    } else {
      for (const size_t child : {2 * node, 2 * node + 1})
        corners.insert(corners.end(), corners_[child].begin(), corners_[child].end());
    }
    const auto turnsLeft = [&](uint32_t a, uint32_t b, uint32_t c) {
      return turnsLeftExactly(sites_[a].point, sites_[b].point, sites_[c].point);
    };
    convexHull<uint32_t>(corners, turnsLeft, hull_);
    corners = hull_;
    std::sort(corners.begin(), corners.end());
    corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  }

  std::vector<uint32_t> sorted_;
  std::vector<Site> sites_;
  std::vector<std::vector<uint32_t>> corners_;  // Each node's, as ascending indices of sites.
  std::vector<uint32_t> hull_;                  // Of the node last rebuilt, which between calls is the root.
  std::vector<size_t> stale_;
  size_t firstLeaf_ = kRoot;
};

}  // namespace

ConvexLayers convexLayers(const Context& context, std::span<const double> x, std::span<const double> y,
                          size_t wanted) {
  require(x.size() == y.size() && x.size() <= kMaxPixels, "as many x as y");
  HullTree tree(context, x, y);
  ConvexLayers layers;
  while (layers.corners.size() < std::min(wanted, x.size())) {
    context.throwIfCancelled();
    tree.peel(layers.corners);
    layers.ends.push_back(static_cast<uint32_t>(layers.corners.size()));
  }
  return layers;
}

}  // namespace islets
