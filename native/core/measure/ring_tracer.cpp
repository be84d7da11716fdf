#include "core/measure/ring_tracer.h"

#include "core/support/sort.h"

namespace islets::measure {

void RingTracer::trace(Runs runs, Polygons& polygons) {
  runs_ = runs;
  polygons.points.clear();
  polygons.pointsPerRing.clear();
  polygons.ringsPerPolygon.assign(pieces_.find(context_, runs, Touch::kBySide), 0);
  linkEdges();
  findRings();
  for (const auto& [piece, first] : rings_) {
    ++polygons.ringsPerPolygon[piece - 1];
    appendRing(first, polygons);
  }
}

void RingTracer::linkEdges() {
  const auto edges = static_cast<uint32_t>(2 * runs_.size());
  next_.resize(edges);
  uint32_t above = 0;
  for (uint32_t row = 0, end = 0; row < edges; row = end) {
    const uint32_t y = runs_[row / 2].y;
    while (end < edges && runs_[end / 2].y == y) end += 2;
    if (runs_[above / 2].y + 1 != y) {
      linkAlongLine(above, row, row, row);
      above = row;
    }
    linkAlongLine(above, row, row, end);
    above = row;
  }
  linkAlongLine(above, edges, edges, edges);
}

// The outline runs along the line between two rows wherever exactly one of them is filled. So the upright
// edges that reach the line, taken from left to right, are joined in pairs.
void RingTracer::linkAlongLine(uint32_t above, uint32_t aboveEnd, uint32_t below, uint32_t belowEnd) {
  const auto isAboveNext = [&] {
    if (above == aboveEnd || below == belowEnd) return below == belowEnd;
    if (xOf(above) != xOf(below)) return xOf(above) < xOf(below);
    // At a diagonal contact, taking the left edge first joins the two pixels, and the right edge parts them.
    const bool joins = pieces_.of(above / 2) == pieces_.of(below / 2);
    return (above % 2 == 0) == joins;
  };
  while (above < aboveEnd || below < belowEnd) {
    context_.throwIfCancelled();
    const bool isAbove = isAboveNext();
    const uint32_t left = isAbove ? above++ : below++;
    const uint32_t right = isAboveNext() ? above++ : below++;
    const bool leftArrives = isAbove == (left % 2 == 1);
    next_[leftArrives ? left : right] = leftArrives ? right : left;
  }
}

// A piece's first edge is on its outer ring, which therefore sorts before its holes.
void RingTracer::findRings() {
  rings_.clear();
  isSeen_.assign(next_.size(), 0);
  for (uint32_t first = 0; first < next_.size(); ++first) {
    if (isSeen_[first] != 0) continue;
    rings_.emplace_back(pieces_.of(first / 2), first);
    for (uint32_t edge = first; isSeen_[edge] == 0; edge = next_[edge]) {
      context_.throwIfCancelled();
      isSeen_[edge] = 1;
    }
  }
  sortUnlessCancelled(context_, std::span(rings_));
}

void RingTracer::appendRing(uint32_t first, Polygons& polygons) const {
  const size_t before = polygons.points.size();
  uint32_t edge = first;
  do {
    context_.throwIfCancelled();
    const uint32_t next = next_[edge];
    if (xOf(edge) != xOf(next)) {
      const uint32_t y = runs_[edge / 2].y + edge % 2;
      polygons.points.push_back({xOf(edge), y});
      polygons.points.push_back({xOf(next), y});
    }
    edge = next;
  } while (edge != first);
  polygons.pointsPerRing.push_back(static_cast<uint32_t>(polygons.points.size() - before));
}

}  // namespace islets::measure
