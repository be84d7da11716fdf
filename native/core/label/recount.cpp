#include "core/label/recount.h"

#include <algorithm>
#include <memory>
#include <vector>

#include "core/label/emit.h"
#include "core/label/selection.h"

namespace islets {
namespace {

constexpr size_t kLeastPixelsPerThread = size_t{1} << 19;
constexpr size_t kRowsBetweenChecks = size_t{1} << 16;

Scratch<Totals> emptyTotals(const Context& context, size_t rows) {
  auto totals = context.scratch<Totals>(rows);
  for (size_t first = 0; first < rows; first += kRowsBetweenChecks) {
    context.throwIfCancelled();
    std::uninitialized_fill_n(&totals[first], std::min(kRowsBetweenChecks, rows - first), Totals{});
  }
  return totals;
}

}  // namespace

Scratch<Totals> recount(const Context& context, const ImageView& image, uint32_t count,
                        FunctionRef<void(RunBlock&)> labelRuns, std::span<uint32_t> out) {
  const size_t pixels = image.shape.pixels();
  const size_t rows = size_t{count} + 1;
  // Each thread has a table of its own. Together they may take a byte a pixel.
  const size_t parts = std::clamp<size_t>(pixels / sizeof(Totals) / rows, 1,
                                          context.threadsFor(pixels, kLeastPixelsPerThread));
  const size_t pixelsEach = wordsFor((pixels + parts - 1) / parts) * kWordBits;
  std::vector<Scratch<Totals>> tables(parts);
  context.parallelFor(parts, [&](size_t part) {
    tables[part] = emptyTotals(context, rows);
    RunBlock block(context, {&image, 1});
    block.readEach(part * pixelsEach, std::min(pixels, (part + 1) * pixelsEach), [&] {
      labelRuns(block);
      if (!out.empty()) block.write(out);
      block.addTo(tables[part].data());
    });
  });
  for (size_t part = 1; part < parts; ++part) {
    for (size_t row = 0; row < rows; ++row) tables[0][row].add(tables[part][row]);
  }
  const std::span<Totals> totals = tables[0].span();
  totals[0] = sumBackground(image.shape, totals.first(1), totals.subspan(1));
  return std::move(tables[0]);
}

void readRunLabels(const RunBlock& block, const uint32_t* labels, size_t count, uint32_t* out) {
  const uint32_t* const pixels = labels + block.firstPixel();
  const uint16_t* const starts = block.starts();
  for (size_t run = 0, runs = block.runCount(); run < runs; ++run) {
    const uint32_t label = pixels[starts[run]];
    if (label > count) throwUnknownLabel(label, count);
    out[run] = label;
  }
}

Scratch<Totals> renumber(const Context& context, const ImageView& labels,
                         std::optional<std::span<const uint32_t>> newLabels, uint32_t newCount,
                         std::span<uint32_t> out) {
  require(newCount <= labels.shape.pixels(), "no more labels than pixels");
  if (newLabels) {
    uint32_t highest = 0;
    for (const uint32_t label : *newLabels) highest = std::max(highest, label);
    require(!newLabels->empty() && highest <= newCount, "new labels within their count");
  }
  const size_t count = newLabels ? newLabels->size() - 1 : newCount;
  const uint32_t* const pixels = labels.samples<uint32_t>().data();
  const auto labelRuns = [=](RunBlock& block) {
    readRunLabels(block, pixels, count, block.labels().data());
    if (!newLabels) return;
    for (uint32_t& label : block.labels()) label = (*newLabels)[label];
  };
  return recount(context, labels, newCount, labelRuns, out);
}

}  // namespace islets
