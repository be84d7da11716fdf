#include "core/measure/shared_borders.h"

#include <array>

#include "core/simd/kernel.h"

namespace islets::measure {
namespace {

// The low bits of a cell say in which of these directions a border leaves it that has not been followed yet.
constexpr std::array<Point, 4> kDirections{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
constexpr uint8_t kBorders = 15;
constexpr uint8_t kJunction = 64;
constexpr uint8_t kVertex = 128;

constexpr uint32_t kOutside = UINT32_MAX;

// The rows start one pixel to the left of the image.
void classifyLine(const uint32_t* above, const uint32_t* below, size_t points, uint8_t* cells) {
  for (size_t x = 0; x < points; ++x) {
    const uint32_t right = above[x + 1] != below[x + 1];
    const uint32_t down = below[x] != below[x + 1];
    const uint32_t left = above[x] != below[x];
    const uint32_t up = above[x] != above[x + 1];
    const uint32_t isVertex = (left | right) & (up | down);
    const uint32_t isJunction = right + down + left + up > 2;
    cells[x] = static_cast<uint8_t>(right | down << 1 | left << 2 | up << 3 | isJunction * kJunction |
                                    isVertex * kVertex);
  }
}

int64_t signOf(int64_t number) { return int64_t{number > 0} - int64_t{number < 0}; }

}  // namespace

SharedBorders::SharedBorders(const Context& context, const LabelImage& image, double tolerance)
    : context_(context),
      stride_(int64_t{image.shape.width} + 1),
      cells_(context.scratch<uint8_t>(indexOf({0, int64_t{image.shape.height} + 1}))) {
  classify(image);
  if (!(tolerance > 0)) return;
  indexVertices();
  LineSimplifier simplifier(context, *this, tolerance);
  simplifyArcs(simplifier);
  simplifyLoops(simplifier);
}

void SharedBorders::classify(const LabelImage& image) {
  const size_t width = image.shape.width;
  const int64_t height = image.shape.height;
  std::vector<uint32_t> above(width + 2, kOutside);
  std::vector<uint32_t> below = above;
  for (int64_t y = 0; y <= height; ++y) {
    context_.throwIfCancelled();
    above.swap(below);
    if (y < height) {
      std::copy_n(&image.labels[static_cast<size_t>(y) * width], width, &below[1]);
    } else {
      std::fill(below.begin(), below.end(), kOutside);
    }
    runOn(context_.kernel, [&] {
      classifyLine(above.data(), below.data(), width + 1, &cells_[indexOf({0, y})]);
    });
  }
  for (const Point corner : {Point{0, 0}, {stride_ - 1, 0}, {0, height}, {stride_ - 1, height}})
    cells_[indexOf(corner)] |= kJunction;
}

void SharedBorders::indexVertices() {
  // One word more, so that the end has a count too.
  vertices_ = context_.scratch<uint64_t>(wordsFor(cells_.size()) + 1);
  verticesBefore_ = context_.scratch<uint32_t>(vertices_.size());
  vertices_[vertices_.size() - 1] = 0;
  context_.kernel.packBytes(cells_.data(), cells_.size(), {kVertex, UINT8_MAX - kVertex}, vertices_.data());
  uint32_t total = 0;
  for (size_t word = 0; word < vertices_.size(); ++word)
    verticesBefore_[word] = std::exchange(total, total + countBits(vertices_[word]));
}

size_t SharedBorders::countInRow(int64_t y, int64_t left, int64_t right) const {
  const auto countBefore = [this](size_t index) {
    const uint64_t earlier = (uint64_t{1} << index % kWordBits) - 1;
    return verticesBefore_[index / kWordBits] + countBits(vertices_[index / kWordBits] & earlier);
  };
  return countBefore(indexOf({right + 1, y})) - countBefore(indexOf({left, y}));
}

// Calls visit(point, its cell) in raster order, for those with a border still to follow.
template <class Visit>
void SharedBorders::forEachVertex(Visit visit) {
  for (size_t word = 0; word < vertices_.size(); ++word) {
    context_.throwIfCancelled();
    for (uint64_t bits = vertices_[word]; bits != 0; bits = withoutLowestBit(bits)) {
      const size_t index = word * kWordBits + lowestBit(bits);
      const auto place = static_cast<int64_t>(index);
      if ((cells_[index] & kBorders) != 0) visit(Point{place % stride_, place / stride_}, cells_[index]);
    }
  }
}

// Lists the vertices from one to the next junction, or round to itself, and strikes out the borders between.
void SharedBorders::followArc(Point from, std::vector<Point>& arc) {
  arc.assign(1, from);
  Point at = from;
  do {
    context_.throwIfCancelled();
    const uint32_t direction = lowestBit(cells_[indexOf(at)]);
    cells_[indexOf(at)] ^= static_cast<uint8_t>(1 << direction);
    do {
      at = at + kDirections[direction];
    } while ((cells_[indexOf(at)] & kVertex) == 0);
    cells_[indexOf(at)] ^= static_cast<uint8_t>(1 << (direction ^ 2));
    arc.push_back(at);
  } while (at != from && (cells_[indexOf(at)] & kJunction) == 0);
}

void SharedBorders::keepOnly(std::span<const size_t> stops, std::span<const Point> arc) {
  auto stop = stops.begin();
  for (size_t index = 0; index + 1 < arc.size(); ++index) {
    if (stop != stops.end() && *stop == index) {
      ++stop;
    } else {
      cells_[indexOf(arc[index])] = 0;
    }
  }
}

// Two straight arcs between the same junctions would leave no area between them. All such arcs are followed
// from the earlier junction, so they are met together.
void SharedBorders::simplifyArcs(LineSimplifier& simplifier) {
  std::array<std::vector<Point>, kDirections.size()> arcs;
  std::vector<Point> straightTo;
  forEachVertex([&](Point junction, const uint8_t& cell) {
    if ((cell & kJunction) == 0) return;
    straightTo.clear();
    size_t bent = 0;
    while ((cell & kBorders) != 0) {
      followArc(junction, arcs[bent]);
      if (arcs[bent].size() == 2) {
        straightTo.push_back(arcs[bent].back());
      } else {
        ++bent;
      }
    }
    for (const std::vector<Point>& arc : std::span(arcs).first(bent)) {
      const bool mayBeStraight = std::count(straightTo.begin(), straightTo.end(), arc.back()) == 0;
      const std::span<const size_t> stops = simplifier.simplifyArc(arc, mayBeStraight);
      if (stops.size() == 1) straightTo.push_back(arc.back());
      keepOnly(stops, arc);
    }
  });
}

// What is left has no junction: it parts an island from what surrounds it.
void SharedBorders::simplifyLoops(LineSimplifier& simplifier) {
  std::vector<Point> loop;
  forEachVertex([&](Point start, uint8_t) {
    followArc(start, loop);
    keepOnly(simplifier.simplifyRing(std::span(loop).first(loop.size() - 1)), loop);
  });
}

void SharedBorders::redraw(Polygons& polygons, std::vector<Point>& buffer) const {
  buffer.clear();
  const Point* points = polygons.points.data();
  for (uint32_t& size : polygons.pointsPerRing) {
    const Ring ring(points, size);
    const size_t before = buffer.size();
    for (size_t corner = 0; corner < ring.size(); ++corner) {
      context_.throwIfCancelled();
      const Point edge = edgeFrom(ring, corner);
      const Point step{signOf(edge.x), signOf(edge.y)};
      for (Point at = ring[corner], end = at + edge; at != end; at = at + step) {
        if ((cells_[indexOf(at)] & kVertex) != 0) buffer.push_back(at);
      }
    }
    points += std::exchange(size, static_cast<uint32_t>(buffer.size() - before));
  }
  polygons.points.swap(buffer);
}

}  // namespace islets::measure
