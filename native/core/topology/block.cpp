#include "core/topology/block.h"

namespace islets {
namespace {

// `first` holds the cells at the low end of an axis, and `stride` is one step along it.
constexpr uint32_t spread(uint32_t cells, uint32_t first, int stride) {
  return cells | (cells & ~first) >> stride | (cells & ~(first << 2 * stride)) << stride;
}

// In octal, each digit is a row.
constexpr uint32_t alongX(uint32_t cells) { return spread(cells, 0111'111'111, 1); }
constexpr uint32_t alongY(uint32_t cells) { return spread(cells, 0007'007'007, 3); }
constexpr uint32_t alongZ(uint32_t cells) { return spread(cells, 0000'000'777, 9); }

}  // namespace

Block::Block(uint32_t connectivity)
    : connectivity_(connectivity), neighbours_(withNeighbours(1U << kCentre)) {
  for (uint32_t cells = 0; cells < inMiddleSlice_.size(); ++cells)
    inMiddleSlice_[cells] = findRepresentatives(cells << kSliceCells);
}

uint32_t Block::withNeighbours(uint32_t cells) const {
  if (connectivity_ <= 6) return alongX(cells) | alongY(cells) | alongZ(cells);
  if (connectivity_ == 18) return alongY(alongX(cells)) | alongZ(alongX(cells) | alongY(cells));
  return alongZ(alongY(alongX(cells)));
}

uint32_t Block::findRepresentatives(uint32_t cells) const {
  uint32_t found = 0;
  for (uint32_t open = cells & neighbours_; open != 0;) {
    uint32_t group = open & (0 - open);
    found |= group;
    for (uint32_t before = 0; group != before && (open & ~group) != 0;) {
      before = group;
      group = withNeighbours(group) & cells;
    }
    open &= ~group;
  }
  return found;
}

}  // namespace islets
