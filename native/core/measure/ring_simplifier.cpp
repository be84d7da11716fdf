#include "core/measure/ring_simplifier.h"

#include "core/support/sort.h"

namespace islets::measure {
namespace {

// Splitting the ring and both of its halves leaves it an area.
constexpr uint32_t kLeastDepth = 2;
constexpr size_t kFewestStops = 4;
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

void RingSimplifier::simplify(Polygons& polygons) {
  corners_ = polygons.points;
  sortUnlessCancelled(context_, std::span(corners_));
  kept_.clear();
  const Point* points = polygons.points.data();
  for (uint32_t& size : polygons.pointsPerRing) {
    ring_.assign(points, points + size);
    ring_.insert(ring_.end(), points, points + size);
    findStops();
    // Twice, because one pass never drops two stops in a row.
    dropNeedlessStops();
    dropNeedlessStops();
    for (const size_t stop : stops_) kept_.push_back(points[stop]);
    points += std::exchange(size, static_cast<uint32_t>(stops_.size()));
  }
  polygons.points.swap(kept_);
}

void RingSimplifier::findStops() {
  stops_.clear();
  pending_.push_back({0, ring_.size() / 2, 0});
  while (!pending_.empty()) {
    context_.throwIfCancelled();
    const Chain chain = pending_.back();
    pending_.pop_back();
    const size_t edges = chain.last - chain.first;
    if (edges == 1 || (chain.depth >= kLeastDepth && hasShortcut(chain))) {
      stops_.push_back(chain.first);
      continue;
    }
    const size_t split = farthestFromChord(chain, chain.depth < kLopsidedDepth ? 0 : edges / 4).index;
    pending_.push_back({split, chain.last, chain.depth + 1});
    pending_.push_back({chain.first, split, chain.depth + 1});
  }
}

// The start, and a split made just short of a true corner, often turn out not to be needed.
void RingSimplifier::dropNeedlessStops() {
  size_t kept = 0;
  bool hasJustDropped = false;
  for (size_t i = 0; i < stops_.size(); ++i) {
    context_.throwIfCancelled();
    const size_t previous = kept > 0 ? stops_[kept - 1] : stops_.back();
    const size_t next = stops_[(i + 1) % stops_.size()];
    hasJustDropped = !hasJustDropped && kept + stops_.size() - i > kFewestStops &&
                     hasShortcut({previous, next > previous ? next : next + ring_.size() / 2, 0});
    if (!hasJustDropped) stops_[kept++] = stops_[i];
  }
  stops_.resize(kept);
}

bool RingSimplifier::hasShortcut(const Chain& chain) {
  return farthestFromChord(chain, 0).squaredDistance <= tolerance_ * tolerance_ && isClear(chain);
}

// Passes over both ends, and `margin` corners next to each.
RingSimplifier::Farthest RingSimplifier::farthestFromChord(const Chain& chain, size_t margin) const {
  Farthest farthest{chain.first, -1};
  for (size_t index = chain.first + 1 + margin; index + margin < chain.last; ++index) {
    const double distance = squaredDistanceToSegment(ring_[index], ring_[chain.first], ring_[chain.last]);
    if (distance > farthest.squaredDistance) farthest = {index, distance};
  }
  return farthest;
}

bool RingSimplifier::isClear(const Chain& chain) {
  // Another ring may touch one end. If it touched both, the two shortcuts could coincide.
  const Point& first = ring_[chain.first];
  const Point& last = ring_[chain.last];
  const size_t touches = cornersBetween(first, first) + cornersBetween(last, last) - 2;
  if (touches > 1) return false;

  sorted_.assign(&first, &last + 1);
  sortUnlessCancelled(context_, std::span(sorted_));
  hullOfSorted(sorted_, hull_);

  // The hull goes down its right side and then up its left. A chain is connected, so its rows are few.
  const int64_t top = sorted_.front().y;
  rightmost_.resize(static_cast<size_t>(sorted_.back().y - top + 1));
  size_t inside = 0;
  int64_t uncounted = sorted_.back().y;
  for (size_t corner = 0; corner < hull_.size(); ++corner) {
    const Point& from = hull_[corner];
    const Point edge = edgeFrom(hull_, corner);
    if (edge.y > 0) {
      for (int64_t y = from.y; y <= from.y + edge.y; ++y)
        rightmost_[y - top] = from.x + floorDivide(edge.x * (y - from.y), edge.y);
    } else if (edge.y < 0) {
      for (int64_t& y = uncounted; y >= from.y + edge.y; --y) {
        const int64_t leftmost = from.x - floorDivide(edge.x * (y - from.y), -edge.y);
        inside += cornersBetween({leftmost, y}, {rightmost_[y - top], y});
        // Counting on would visit, for each of many nested rings, the corners of all those within it.
        if (inside > sorted_.size() + touches) return false;
      }
    }
  }
  return inside == sorted_.size() + touches;
}

// In raster order, both ends included.
size_t RingSimplifier::cornersBetween(const Point& first, const Point& last) const {
  size_t count = 0;
  for (auto corner = std::lower_bound(corners_.begin(), corners_.end(), first);
       corner != corners_.end() && !(last < *corner); ++corner) {
    ++count;
  }
  return count;
}

}  // namespace islets::measure
