#pragma once

#include <span>
#include <vector>

#include "core/geometry/points.h"
#include "core/support/context.h"

namespace islets::measure {

// The corners of all the lines that must not come to cross.
class Corners {
 public:
  // Both ends included. `left` may be one more than `right`.
  virtual size_t countInRow(int64_t y, int64_t left, int64_t right) const = 0;

 protected:
  ~Corners() = default;
};

// Douglas and Peucker's simplification (1973), which here takes a shortcut only if the hull of the corners
// that it replaces holds no other corner (after Saalfeld, 1999). No shortcut can then cross a line or
// another shortcut, so each line can be simplified alone and valid polygons stay valid.
class LineSimplifier {
 public:
  LineSimplifier(const Context& context, const Corners& corners, double tolerance)
      : context_(context), corners_(corners), tolerance_(tolerance) {}

  // These return the indices of the corners that stay, in order, until the next call.
  std::span<const size_t> simplifyRing(Ring ring);
  // Both ends stay, though the last is not listed. They may be one point.
  std::span<const size_t> simplifyArc(std::span<const Point> arc, bool mayBeStraight);

 private:
  struct Rules {
    size_t edges;
    uint32_t leastDepth;  // Of splits.
    bool keepsStart;
  };
  // Part of the line, both ends included.
  struct Chain {
    size_t first;
    size_t last;
    uint32_t depth;
  };
  struct Farthest {
    size_t index;
    double squaredDistance;
  };

  std::span<const size_t> simplify(const Rules& rules);
  void findStops(const Rules& rules);
  void dropNeedlessStops(const Rules& rules);
  bool hasShortcut(const Chain& chain);
  Farthest farthestFromChord(const Chain& chain, size_t margin) const;
  void findRowEnds(std::span<const Point> points);
  bool isClear(const Chain& chain);

  const Context& context_;
  const Corners& corners_;
  double tolerance_;
  std::vector<Point> line_;    // A ring is there twice over, so that a chain can pass the start.
  std::vector<size_t> stops_;  // The corners of the line that stay.
  std::vector<Chain> pending_;
  std::vector<Point> rowEnds_;  // In raster order.
  std::vector<Point> hull_;
  std::vector<int64_t> leftmost_;
  std::vector<int64_t> rightmost_;
};

}  // namespace islets::measure
