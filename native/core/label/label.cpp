#include "core/label/label.h"

#include <memory>
#include <vector>

#include "core/label/emit.h"
#include "core/label/gaps.h"
#include "core/label/link.h"
#include "core/label/stats_writer.h"
#include "core/support/pages.h"

namespace islets {
namespace {

constexpr size_t kLeastPixelsPerThread = size_t{1} << 18;

// Totals wait only if they would take much memory, both in all and for each pixel.
constexpr size_t kLeastPartsToWait = size_t{1} << 16;
constexpr size_t kMostPixelsPerPartToWait = 8;

std::span<std::byte> labelsOf(const Problem& problem, const Strip& strip, uint32_t* labels) {
  const size_t layerPixels = size_t{problem.rowsPerLayer()} * problem.shape().width;
  return std::as_writable_bytes(
      std::span(labels + strip.firstLayer() * layerPixels, labels + strip.endLayer() * layerPixels));
}

// Calls then(strip) while each is still in the cache.
std::vector<Strip> packStrips(const Context& context, const Problem& problem,
                              FunctionRef<void(Strip&)> then) {
  const size_t layers = problem.layers();
  const size_t pixels = problem.shape().pixels();
  const size_t threads = context.threadsFor(pixels, kLeastPixelsPerThread);
  // With several strips each, a thread that meets easy content or a free core takes more.
  const size_t stripsEach =
      threads == 1 ? 1 : std::clamp<size_t>(pixels / threads / kLeastPixelsPerThread / 2, 1, 4);
  const size_t count = std::min(threads * stripsEach, layers);
  std::vector<Strip> strips(count);
  context.parallelFor(count, [&](size_t index) {
    const auto first = static_cast<uint32_t>(layers * index / count);
    const auto end = static_cast<uint32_t>(layers * (index + 1) / count);
    strips[index] = Strip(context, problem, first, end - first);
    then(strips[index]);
  });
  return strips;
}

struct LinkedStrips {
  std::vector<Strip> strips;
  Renumbering renumbering;
};

LinkedStrips linkNeighbours(const Context& context, const Problem& problem) {
  std::vector<Strip> strips =
      packStrips(context, problem, [&](Strip& strip) { linkWithin(context, problem, strip); });
  Renumbering renumbering = linkAcross(context, problem, strips);
  return {std::move(strips), std::move(renumbering)};
}

LinkedStrips linkOverGaps(const Context& context, const Problem& problem) {
  require(!problem.join.comparesValues() && std::min({problem.gap.x, problem.gap.y, problem.gap.z}) >= 0,
          "a gap of 0 or more, with the foreground join");
  std::vector<Strip> strips = packStrips(context, problem, [](Strip&) {});
  const LinkedStrips spread =
      linkNeighbours(context, {spreadOverGaps(context, problem, strips), problem.neighbourhood});
  Renumbering renumbering = adoptComponents(context, strips, spread.strips, spread.renumbering);
  return {std::move(strips), std::move(renumbering)};
}

// Every row costs a word, which is wasteful for rows of one pixel. Their order in memory is that of an image
// whose x and y are this one's y and z.
Components labelColumn(const Context& context, const Problem& column, LabelOutputs outputs) {
  const Wrap wrap = column.neighbourhood.wrap();
  std::vector<Offset> offsets;
  for (const Neighbourhood::Step& step : column.neighbourhood.steps()) {
    if (step.offset.x == 0 || wrap.x) offsets.push_back({step.offset.y, step.offset.z, 0});
  }
  Problem flat{column.foreground,
               Neighbourhood(offsets, {wrap.y, wrap.z}),
               column.join,
               {column.gap.y, column.gap.z, 0}};
  flat.foreground.reshape({column.shape().height, column.shape().depth});

  Components found = label(context, flat, outputs);
  if (found.writeStats) {
    found.writeStats = [write = std::move(found.writeStats)](const Context& later,
                                                             const StatsColumns& table) {
      // Every x is 0, so an image lends that column for the axis that it lacks.
      const size_t last = table.min[2].empty() ? 0 : 2;
      write(later, {table.area,
                    {table.min[1], table.min[last]},
                    {table.max[1], table.max[last]},
                    {table.centroid[1], table.centroid[last]}});
      std::fill(table.min[0].begin(), table.min[0].end(), 0);
      std::fill(table.max[0].begin(), table.max[0].end(), 0);
      for (size_t row = 0; row < table.area.size(); ++row)
        table.centroid[0][row] = Totals{.area = table.area[row]}.centroid(0);
    };
    return found;
  }
  for (Totals& totals : found.totals.span().first(outputs.totals ? size_t{found.count} + 1 : 0)) {
    totals.sum = {0, totals.sum[0], totals.sum[1]};
    totals.min = {totals.area == 0 ? UINT32_MAX : 0, totals.min[0], totals.min[1]};
    totals.max = {0, totals.max[0], totals.max[1]};
  }
  return found;
}

}  // namespace

Components label(const Context& context, const Problem& problem, LabelOutputs outputs) {
  require(problem.shape().isVolume || problem.neighbourhood.reach().z == 0,
          "a 2D neighbourhood for a 2D image");
  if (problem.shape().width == 1 && problem.shape().rows() > 1) return labelColumn(context, problem, outputs);

  LinkedStrips linked;
  if (problem.shape().pixels() > 0)
    linked = problem.gap == Offset{} ? linkNeighbours(context, problem) : linkOverGaps(context, problem);
  std::vector<Strip>& strips = linked.strips;
  const Renumbering& renumbering = linked.renumbering;
  const size_t parts =
      strips.empty() ? 0 : size_t{strips.back().firstComponent} + strips.back().componentCount;
  const bool totalsWait = outputs.totals && outputs.totalsMayWait && parts >= kLeastPartsToWait &&
                          parts >= problem.shape().pixels() / kMostPixelsPerPartToWait;
  if (totalsWait) outputs.totals = false;

  Components found;
  found.count = renumbering.count;
  if (outputs.totals) found.totals = context.scratch<Totals>(parts + 1);
  if (outputs.pixels) found.pixels = context.scratch<uint32_t>(parts + 1);
  std::vector<Totals> backgroundBounds(outputs.totals ? strips.size() : 0);
  context.parallelFor(strips.size(), [&](size_t index) {
    const Strip& strip = strips[index];
    if (outputs.totals) {
      sumComponents(context, strip, found.totals.data() + strip.firstComponent);
      backgroundBounds[index] = boundBackground(context, strip);
    }
    if (outputs.pixels) locateComponents(context, strip, found.pixels.data() + strip.firstComponent);
    if (outputs.labels != nullptr || totalsWait) renumberRuns(strip, renumbering);
    if (outputs.labelsAreNew) requestPages(context, labelsOf(problem, strip, outputs.labels));
    if (outputs.labels != nullptr) writeLabels(context, strip, outputs.labels);
  });

  if (outputs.pixels) gatherParts(renumbering, found.pixels.data(), [](uint32_t&, uint32_t) {});
  if (outputs.totals) {
    gatherParts(renumbering, found.totals.data(), [](Totals& whole, const Totals& part) { whole.add(part); });
    found.totals[0] =
        sumBackground(problem.shape(), backgroundBounds, found.totals.span().subspan(1, found.count));
  }
  if (totalsWait) {
    found.writeStats = [kept = std::make_shared<const std::vector<Strip>>(std::move(strips))](
                           const Context& later, const StatsColumns& table) {
      writeStats(later, *kept, table);
    };
  }
  return found;
}

}  // namespace islets
