#include "core/label/label.h"

#include <vector>

#include "core/label/emit.h"
#include "core/label/link.h"

namespace islets {
namespace {

constexpr size_t kLeastPixelsPerThread = size_t{1} << 18;

std::vector<Strip> labelStrips(const Context& context, const Problem& problem) {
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
    linkWithin(context, problem, strips[index]);
  });
  return strips;
}

// The background's area and sums are what the components leave over.
Totals background(const Shape& shape, std::span<const Totals> bounds, std::span<const Totals> components) {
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

// Every row costs a word, which is wasteful for rows of one pixel. Their order in memory is that of an image
// whose x and y are this one's y and z.
Components labelColumn(const Context& context, const Problem& column, LabelOutputs outputs) {
  const Wrap wrap = column.neighbourhood.wrap();
  std::vector<Offset> offsets;
  for (const Neighbourhood::Step& step : column.neighbourhood.steps()) {
    if (step.offset.x == 0 || wrap.x) offsets.push_back({step.offset.y, step.offset.z, 0});
  }
  Problem flat{column.foreground, Neighbourhood(offsets, {wrap.y, wrap.z}), column.join};
  flat.foreground.reshape({column.shape().height, column.shape().depth});

  Components found = label(context, flat, outputs);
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

  std::vector<Strip> strips;
  Renumbering renumbering;
  size_t parts = 0;
  if (problem.shape().pixels() > 0) {
    strips = labelStrips(context, problem);
    renumbering = linkAcross(context, problem, strips);
    parts = size_t{strips.back().firstComponent} + strips.back().componentCount;
  }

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
    if (outputs.labels != nullptr) {
      renumberRuns(strip, renumbering);
      writeLabels(context, strip, outputs.labels);
    }
  });

  if (outputs.pixels) gatherParts(renumbering, found.pixels.data(), [](uint32_t&, uint32_t) {});
  if (outputs.totals) {
    gatherParts(renumbering, found.totals.data(), [](Totals& whole, const Totals& part) { whole.add(part); });
    found.totals[0] =
        background(problem.shape(), backgroundBounds, found.totals.span().subspan(1, found.count));
  }
  return found;
}

}  // namespace islets
