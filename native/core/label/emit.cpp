#include "core/label/emit.h"

#include <bit>
#include <memory>

namespace islets {
namespace {

template <bool kHasZ>
void sumRuns(const Context& context, const Strip& strip, Totals* totals) {
  runOn(context.kernel, [&] {
    strip.forEachRun(context, [totals](uint32_t component, Strip::Row row, uint32_t first, uint32_t last) {
      totals[component].addRun<kHasZ>(first, last, row.y, row.z);
    });
  });
}

}  // namespace

void sumComponents(const Context& context, const Strip& strip, Totals* totals) {
  std::uninitialized_fill_n(totals + 1, strip.componentCount, Totals{});
  strip.shape().isVolume ? sumRuns<true>(context, strip, totals) : sumRuns<false>(context, strip, totals);
}

void locateComponents(const Context& context, const Strip& strip, uint32_t* pixels) {
  runOn(context.kernel, [&] {
    strip.forEachRun(context, [pixels](uint32_t component, Strip::Row row, uint32_t first, uint32_t) {
      pixels[component] = static_cast<uint32_t>(row.pixel + first);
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
    bounds.addRun<true>(static_cast<uint32_t>(left * kWordBits + lowestBit(gaps(left))),
                        static_cast<uint32_t>(right * kWordBits + 63 - std::countl_zero(gaps(right))), row.y,
                        row.z);
  });
  return {.min = bounds.min, .max = bounds.max};
}

void renumberRuns(const Strip& strip, const Renumbering& renumbering) {
  if (renumbering.isIdentity()) return;
  const uint32_t* labels = renumbering.labels.data() + strip.firstComponent;
  for (uint32_t& label : std::span(strip.runLabels() + 1, strip.runCount())) label = labels[label];
}

void writeLabels(const Context& context, const Strip& strip, uint32_t* labels) {
  strip.forEachRow([&](const Strip::Row& row) {
    context.throwIfCancelled();
    context.kernel.expandRuns(strip.mask() + row.word, strip.starts() + row.word,
                              strip.runLabels() + strip.rank()[row.word], strip.shape().width,
                              labels + row.pixel);
  });
}

}  // namespace islets
