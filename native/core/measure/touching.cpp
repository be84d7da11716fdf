#include "core/measure/touching.h"

#include <array>

namespace islets::measure {
namespace {

// How one component meets each higher label.
class Neighbours {
 public:
  Neighbours(const Context& context, const LabelImage& image, uint32_t mostAxes)
      : image_(image), mostAxes_(mostAxes), tallies_(context.scratch<Tally>(size_t{image.count} + 1)) {
    std::fill(tallies_.begin(), tallies_.end(), Tally{});
  }

  void lookAround(uint32_t label, const Run& run) {
    const Shape& shape = image_.shape;
    for (uint32_t z = std::max(run.z, 1U) - 1; z < std::min(run.z + 2, shape.depth); ++z) {
      for (uint32_t y = std::max(run.y, 1U) - 1; y < std::min(run.y + 2, shape.height); ++y) {
        const uint32_t axes = static_cast<uint32_t>(y != run.y) + static_cast<uint32_t>(z != run.z);
        const uint32_t* row = &image_.labels[shape.index(0, y, z)];
        if (axes > 0 && axes <= mostAxes_) {
          const Across across = axes == 2 ? kNoFace : y != run.y ? kY : kZ;
          for (uint32_t x = run.begin; x < run.end; ++x) meet(label, row[x], across);
        }
        if (axes < mostAxes_) {
          const Across across = axes == 0 ? kX : kNoFace;
          if (run.begin > 0) meet(label, row[run.begin - 1], across);
          if (run.end < shape.width) meet(label, row[run.end], across);
        }
      }
    }
  }

  // Reports what was met, and forgets it.
  void flush(uint32_t label, const Spacing& spacing, TouchingPairs& pairs) {
    std::sort(met_.begin(), met_.end());
    for (const uint32_t other : met_) {
      const Tally tally = std::exchange(tallies_[other], {});
      pairs.a.push_back(label);
      pairs.b.push_back(other);
      pairs.faces.push_back(static_cast<double>(tally.faces[kX]) + tally.faces[kY] + tally.faces[kZ]);
      pairs.area.push_back(tally.faces[kX] * spacing.y * spacing.z + tally.faces[kY] * spacing.x * spacing.z +
                           tally.faces[kZ] * spacing.x * spacing.y);
    }
    met_.clear();
  }

 private:
  enum Across : uint8_t { kX, kY, kZ, kNoFace };
  struct Tally {
    std::array<uint32_t, 3> faces;
    bool isMet;
  };

  void meet(uint32_t label, uint32_t other, Across across) {
    if (other <= label) return;
    Tally& tally = tallies_[other];
    if (!std::exchange(tally.isMet, true)) met_.push_back(other);
    if (across != kNoFace) ++tally.faces[across];
  }

  const LabelImage& image_;
  uint32_t mostAxes_;
  Scratch<Tally> tallies_;
  std::vector<uint32_t> met_;
};

}  // namespace

TouchingPairs findTouchingPairs(const Context& context, const LabelImage& image, uint32_t mostAxes,
                                const Spacing& spacing) {
  const LabelRuns runs(context, image);
  Neighbours neighbours(context, image, mostAxes);
  TouchingPairs pairs;
  for (uint32_t label = 1; label < image.count; ++label) {
    for (const Run& run : runs.of(label)) {
      context.throwIfCancelled();
      neighbours.lookAround(label, run);
    }
    neighbours.flush(label, spacing, pairs);
  }
  return pairs;
}

}  // namespace islets::measure
