#include "core/measure/line_simplifier.h"

#include <algorithm>

namespace islets::measure {
namespace {

// Splitting a loop and both of its halves leaves it an area.
constexpr uint32_t kDepthOfLoop = 2;
// Combs and spirals split at one end again and again, in quadratic time. From here on, splits are central.
constexpr uint32_t kLopsidedDepth = 32;

double squaredDistanceToSegment(const Point& point, const Point& from, const Point& to) {
  const Point chord = to - from;
  const double along = dot(point - from, chord);
  if (along <= 0) return dot(point - from, point - from);
  if (along >= dot(chord, chord)) return dot(point - to, point - to);
  const auto across = static_cast<double>(cross(chord, point - from));
  return across * across / dot(chord, chord);
}

}  // namespace

std::span<const size_t> LineSimplifier::simplifyRing(Ring ring) {
  line_.assign(ring.begin(), ring.end());
  line_.insert(line_.end(), ring.begin(), ring.end());
  return simplify({.edges = ring.size(), .leastDepth = kDepthOfLoop, .keepsStart = false});
}

std::span<const size_t> LineSimplifier::simplifyArc(std::span<const Point> arc, bool mayBeStraight) {
  line_.assign(arc.begin(), arc.end());
  const uint32_t leastDepth = arc.front() == arc.back() ? kDepthOfLoop : mayBeStraight ? 0 : 1;
  return simplify({.edges = arc.size() - 1, .leastDepth = leastDepth, .keepsStart = true});
}

std::span<const size_t> LineSimplifier::simplify(const Rules& rules) {
  findStops(rules);
  // Twice, because one pass never drops two stops in a row.
  dropNeedlessStops(rules);
  dropNeedlessStops(rules);
  return stops_;
}

void LineSimplifier::findStops(const Rules& rules) {
  stops_.clear();
  pending_.push_back({0, rules.edges, 0});
  while (!pending_.empty()) {
    context_.throwIfCancelled();
    const Chain chain = pending_.back();
    pending_.pop_back();
    const size_t edges = chain.last - chain.first;
    if (edges == 1 || (chain.depth >= rules.leastDepth && hasShortcut(chain))) {
      stops_.push_back(chain.first);
      continue;
    }
    const size_t split = farthestFromChord(chain, chain.depth < kLopsidedDepth ? 0 : edges / 4).index;
    pending_.push_back({split, chain.last, chain.depth + 1});
    pending_.push_back({chain.first, split, chain.depth + 1});
  }
}

// The start, and a split made just short of a true corner, often turn out not to be needed.
void LineSimplifier::dropNeedlessStops(const Rules& rules) {
  const size_t fewestStops = size_t{1} << rules.leastDepth;
  size_t kept = 0;
  bool hasJustDropped = false;
  for (size_t i = 0; i < stops_.size(); ++i) {
    context_.throwIfCancelled();
    const size_t previous = kept > 0 ? stops_[kept - 1] : stops_.back();
    const size_t next = stops_[(i + 1) % stops_.size()];
    hasJustDropped = !hasJustDropped && (i > 0 || !rules.keepsStart) &&
                     kept + stops_.size() - i > fewestStops &&
                     hasShortcut({previous, next > previous ? next : next + rules.edges, 0});
    if (!hasJustDropped) stops_[kept++] = stops_[i];
  }
  stops_.resize(kept);
}

bool LineSimplifier::hasShortcut(const Chain& chain) {
  return farthestFromChord(chain, 0).squaredDistance <= tolerance_ * tolerance_ && isClear(chain);
}

// Passes over both ends, and `margin` corners next to each.
LineSimplifier::Farthest LineSimplifier::farthestFromChord(const Chain& chain, size_t margin) const {
  Farthest farthest{chain.first, -1};
  for (size_t index = chain.first + 1 + margin; index + margin < chain.last; ++index) {
    const double distance = squaredDistanceToSegment(line_[index], line_[chain.first], line_[chain.last]);
    if (distance > farthest.squaredDistance) farthest = {index, distance};
  }
  return farthest;
}

// Only these can be on the hull. A chain is connected, so its rows are few, and this is quicker than sorting.
void LineSimplifier::findRowEnds(std::span<const Point> points) {
  const auto [highest, lowest] = std::minmax_element(points.begin(), points.end());
  const int64_t top = highest->y;
  const auto rows = static_cast<size_t>(lowest->y - top + 1);
  leftmost_.assign(rows, INT64_MAX);
  rightmost_.assign(rows, -1);
  for (const Point& point : points) {
    const auto row = static_cast<size_t>(point.y - top);
    leftmost_[row] = std::min(leftmost_[row], point.x);
    rightmost_[row] = std::max(rightmost_[row], point.x);
  }
  rowEnds_.clear();
  for (size_t row = 0; row < rows; ++row) {
    const int64_t y = top + static_cast<int64_t>(row);
    if (leftmost_[row] <= rightmost_[row]) rowEnds_.push_back({leftmost_[row], y});
    if (leftmost_[row] < rightmost_[row]) rowEnds_.push_back({rightmost_[row], y});
  }
}

bool LineSimplifier::isClear(const Chain& chain) {
  // Another ring may touch one end. If it touched both, the two shortcuts could coincide.
  const Point& first = line_[chain.first];
  const Point& last = line_[chain.last];
  const size_t touches =
      corners_.countInRow(first.y, first.x, first.x) + corners_.countInRow(last.y, last.x, last.x) - 2;
  if (touches > 1) return false;

  const std::span<const Point> points(&first, &last + 1);
  findRowEnds(points);
  hullOfSorted(rowEnds_, hull_);

  // The hull goes down its right side and then up its left.
  const int64_t top = rowEnds_.front().y;
  size_t inside = 0;
  int64_t uncounted = rowEnds_.back().y;
  for (size_t corner = 0; corner < hull_.size(); ++corner) {
    const Point& from = hull_[corner];
    const Point edge = edgeFrom(hull_, corner);
    if (edge.y > 0) {
      for (int64_t y = from.y; y <= from.y + edge.y; ++y)
        rightmost_[y - top] = from.x + floorDivide(edge.x * (y - from.y), edge.y);
    } else if (edge.y < 0) {
      for (int64_t& y = uncounted; y >= from.y + edge.y; --y) {
        const int64_t leftmost = from.x - floorDivide(edge.x * (y - from.y), -edge.y);
        inside += corners_.countInRow(y, leftmost, rightmost_[y - top]);
        // Counting on would visit, for each of many nested rings, the corners of all those within it.
        if (inside > points.size() + touches) return false;
      }
    }
  }
  return inside == points.size() + touches;
}

}  // namespace islets::measure
