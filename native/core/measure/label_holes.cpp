#include "core/measure/label_holes.h"

#include "core/grid/offsets.h"
#include "core/label/label.h"

namespace islets::measure {
namespace {

// The labels around a gap. The background's 0 changes neither end.
struct LabelRange {
  uint32_t lowestLessOne = UINT32_MAX;
  uint32_t highest = 0;

  void add(uint32_t label) {
    lowestLessOne = std::min(lowestLessOne, label - 1);
    highest = std::max(highest, label);
  }
  bool hasSeveral() const { return highest > 0 && lowestLessOne < highest - 1; }
};

constexpr LabelRange kNoHole{0, UINT32_MAX};

bool isInside(const Totals& gap, const Shape& shape) {
  const auto isInsideAlong = [&](size_t axis, uint32_t side) {
    return gap.min[axis] > 0 && gap.max[axis] + 1 < side;
  };
  return isInsideAlong(0, shape.width) && isInsideAlong(1, shape.height) &&
         (shape.depth == 1 || isInsideAlong(2, shape.depth));
}

Foreground backgroundOf(const LabelImage& image) {
  return Foreground(ImageView::of(image.labels.data(), image.shape), Criteria::between(0, 0));
}

}  // namespace

void fillLabelHoles(const Context& context, const LabelImage& image, uint32_t connectivity, uint32_t maxArea,
                    std::span<uint32_t> out) {
  const Shape& shape = image.shape;
  std::vector<ptrdiff_t> steps;
  for (const Offset& offset : offsetsOf(shape, connectivity))
    steps.push_back(static_cast<ptrdiff_t>(pixelDistance(shape, offset)));

  // Until the last pass, `out` numbers the gaps.
  const Problem background{backgroundOf(image), Neighbourhood::standard(connectivity)};
  const Components gaps = label(context, background, {.labels = out.data(), .totals = true});
  const auto around = context.scratch<LabelRange>(size_t{gaps.count} + 1);
  for (size_t gap = 0; gap < around.size(); ++gap) {
    const bool mayBeHole = gap > 0 && gaps.totals[gap].area <= maxArea && isInside(gaps.totals[gap], shape);
    around[gap] = mayBeHole ? LabelRange{} : kNoHole;
  }
  RunEnds(context, std::as_bytes(out), shape).forEachRun(context, [&](const Run& run, size_t last) {
    LabelRange range = around[out[last]];
    if (range.hasSeveral()) return;
    for (const ptrdiff_t step : steps) {
      const uint32_t* neighbours = &image.labels[last + 1 - run.length()] + step;
      for (const uint32_t label : std::span(neighbours, run.length())) range.add(label);
    }
    around[out[last]] = range;
  });
  for (LabelRange& range : around) range.highest = range.hasSeveral() ? 0 : range.highest;

  constexpr size_t kPixelsPerRange = size_t{1} << 19;
  context.parallelRanges(out.size(), kPixelsPerRange, [&](size_t begin, size_t end) {
    for (size_t pixel = begin; pixel < end; ++pixel)
      out[pixel] = image.labels[pixel] | around[out[pixel]].highest;
  });
}

}  // namespace islets::measure
