#include <numeric>

#include "core/label/contacts.h"
#include "core/label/link.h"
#include "core/support/union_find.h"

namespace islets {
namespace {

int64_t modulo(int64_t value, int64_t size) { return (value % size + size) % size; }

class SeamLinker {
 public:
  SeamLinker(const Context& context, const Problem& problem, std::span<const Strip> strips,
             UnionFind components)
      : shape_(problem.shape()),
        wrap_(problem.neighbourhood.wrap()),
        strips_(strips),
        components_(components),
        contacts_(context, problem.join) {}

  // Links those contacts of a row along one step that linkWithin could not see.
  void link(const Strip& strip, const Strip::Row& row, const Neighbourhood::Step& step) {
    int64_t y = int64_t{row.y} + step.offset.y;
    int64_t z = int64_t{row.z} + step.offset.z;
    const bool leavesY = y < 0 || y >= shape_.height;
    const bool leavesZ = z < 0;
    if ((leavesY && !wrap_.y) || (leavesZ && !wrap_.z)) return;
    if (leavesY) y = modulo(y, shape_.height);
    if (leavesZ) z = modulo(z, shape_.depth);

    const Strip& other = stripOf(shape_.isVolume ? z : y);
    const Strip::Row otherRow = other.row(static_cast<uint32_t>(y), static_cast<uint32_t>(z));
    const int64_t x = step.offset.x;
    if (leavesY || leavesZ || &other != &strip) linkRows(strip, row, other, otherRow, x, step);
    if (!wrap_.x || x == 0) return;
    // Round a periodic x, the step lands to the right for some pixels and a width further left for the rest.
    const int64_t forward = modulo(x, shape_.width);
    for (const int64_t shift : {forward, forward - shape_.width}) {
      if (shift != x) linkRows(strip, row, other, otherRow, shift, step);
    }
  }

 private:
  const Strip& stripOf(int64_t layer) const {
    return *std::partition_point(strips_.begin(), strips_.end(),
                                 [layer](const Strip& strip) { return strip.endLayer() <= layer; });
  }

  // Pixel x of `row` against pixel x + shift of `otherRow`, wherever both exist.
  void linkRows(const Strip& strip, const Strip::Row& row, const Strip& other, const Strip::Row& otherRow,
                int64_t shift, const Neighbourhood::Step& step) {
    if (std::abs(shift) >= shape_.width) return;
    const size_t beginX = std::max<int64_t>(0, -shift);
    const size_t endX = shape_.width - std::max<int64_t>(0, shift);
    const int64_t pixelDistance = int64_t(otherRow.pixel) - int64_t(row.pixel) + shift;
    for (size_t word = beginX / kWordBits; word < wordsFor(endX); word += kBlockWords) {
      const size_t end = std::min(word + kBlockWords, wordsFor(endX));
      const int64_t otherBit = int64_t((otherRow.word + word) * kWordBits) + shift;
      Overlap overlap{strip, row.word + word, end - word, other, otherBit, pixelDistance};
      if (word == beginX / kWordBits) overlap.firstWordBits <<= beginX % kWordBits;
      if (end == wordsFor(endX)) overlap.lastWordBits = lastWordBits(endX);
      for (const auto [run, neighbour] : contacts_.find(overlap, step)) {
        components_.unite(strip.firstComponent + strip.runLabels()[run],
                          other.firstComponent + other.runLabels()[neighbour]);
      }
    }
  }

  Shape shape_;
  Wrap wrap_;
  std::span<const Strip> strips_;
  UnionFind components_;
  ContactFinder contacts_;
};

}  // namespace

Renumbering linkAcross(const Context& context, const Problem& problem, std::span<Strip> strips) {
  uint32_t total = 0;
  for (Strip& strip : strips) {
    strip.firstComponent = total;
    total += strip.componentCount;
  }
  const bool wraps = problem.neighbourhood.wrap().any();
  if (strips.size() == 1 && !wraps) return {{}, total};

  auto labels = context.scratch<uint32_t>(size_t{total} + 1);
  std::iota(labels.begin(), labels.end(), 0);
  const UnionFind components(labels.data());
  SeamLinker linker(context, problem, strips, components);
  for (const Strip& strip : strips) {
    const uint32_t seamEnd = std::min(strip.endLayer(), strip.firstLayer() + problem.layersReached());
    strip.forEachRow(strip.firstLayer(), wraps ? strip.endLayer() : seamEnd, [&](const Strip::Row& row) {
      context.throwIfCancelled();
      for (const Neighbourhood::Step& step : problem.neighbourhood.steps()) linker.link(strip, row, step);
    });
  }
  const uint32_t count = flatten(context, components, total);
  return {std::move(labels), count};
}

}  // namespace islets
