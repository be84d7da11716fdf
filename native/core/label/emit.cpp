#include "core/label/emit.h"

#include <memory>

#include "core/label/run_reader.h"

namespace islets {
namespace {

// From 8 MB of labels on, little of them would still be in a core's share of the cache afterwards.
constexpr size_t kLargeImagePixels = size_t{1} << 21;

}  // namespace

void sumComponents(const Context& context, const Strip& strip, Totals* totals) {
  // Fresh memory is slow to touch.
  constexpr size_t kClearedAtOnce = size_t{1} << 14;
  for (size_t done = 0; done < strip.componentCount; done += kClearedAtOnce) {
    context.throwIfCancelled();
    std::uninitialized_fill_n(totals + 1 + done, std::min(kClearedAtOnce, strip.componentCount - done),
                              Totals{});
  }
  runOn(context.kernel, [&] {
    RunReader(context, strip).forEachList([&](const RunList& runs) { context.kernel.sumRuns(runs, totals); });
  });
}

void locateComponents(const Context& context, const Strip& strip, uint32_t* pixels) {
  runOn(context.kernel, [&] {
    RunReader(context, strip).sampleStarts([pixels](uint32_t component, uint32_t pixel) {
      pixels[component] = pixel;
    });
  });
}

Totals boundBackground(const Context& context, const Strip& strip) {
  const uint32_t width = strip.shape().width;
  const size_t lastWord = wordsFor(width) - 1;
  Totals bounds;
  strip.forEachRow([&](const Strip::Row& row) {
    context.throwIfCancelled();
    const auto gaps = [&](size_t word) {
      return ~strip.mask()[row.word + word] & (word == lastWord ? lastWordBits(width) : kAllBits);
    };
    size_t left = 0;
    size_t right = lastWord;
    while (left <= right && gaps(left) == 0) ++left;
    if (left > right) return;
    while (gaps(right) == 0) --right;
    bounds.addRun(static_cast<uint32_t>(left * kWordBits + lowestBit(gaps(left))),
                  static_cast<uint32_t>(right * kWordBits + highestBit(gaps(right))), row.y, row.z);
  });
  return {.min = bounds.min, .max = bounds.max};
}

Totals sumBackground(const Shape& shape, std::span<const Totals> bounds, std::span<const Totals> components) {
  Totals rest;
  for (const Totals& part : bounds) rest.add(part);
  rest.area = static_cast<uint32_t>(shape.pixels());
  const std::array sides{shape.width, shape.height, shape.depth};
  for (size_t axis = 0; axis < 3; ++axis) rest.sum[axis] = uint64_t{rest.area} * (sides[axis] - 1) / 2;
  for (const Totals& component : components) {
    rest.area -= component.area;
    for (size_t axis = 0; axis < 3; ++axis) rest.sum[axis] -= component.sum[axis];
  }
  return rest;
}

void renumberRuns(const Strip& strip, const Renumbering& renumbering) {
  if (renumbering.isIdentity()) return;
  const uint32_t* labels = renumbering.labels.data() + strip.firstComponent;
  ISLETS_UNROLL
  for (uint32_t& label : std::span(strip.runLabels() + 1, strip.runCount())) label = labels[label];
}

void writeLabels(const Context& context, const Strip& strip, uint32_t* labels) {
  const Shape& shape = strip.shape();
  const bool isLarge = shape.pixels() >= kLargeImagePixels;
  // The rows of an image follow each other evenly, but those of a volume only within a slice.
  const auto layersAtOnce = shape.isVolume ? 1 : static_cast<uint32_t>(kLargeImagePixels / shape.width + 1);
  for (uint32_t layer = strip.firstLayer(); layer < strip.endLayer(); layer += layersAtOnce) {
    context.throwIfCancelled();
    const Strip::Row first = shape.isVolume ? strip.row(0, layer) : strip.row(layer, 0);
    const RunRows rows{strip.mask() + first.word,
                       strip.starts() + first.word,
                       strip.runLabels() + strip.rank()[first.word],
                       shape.width,
                       strip.rowWords(),
                       shape.isVolume ? shape.height : std::min(layersAtOnce, strip.endLayer() - layer),
                       strip.runsCanAbut()};
    context.kernel.expandRuns(rows, isLarge, labels + first.pixel);
  }
}

}  // namespace islets
