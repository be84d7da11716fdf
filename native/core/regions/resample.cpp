#include "core/regions/resample.h"

#include <cmath>
#include <optional>

#include "core/masks/blur.h"

namespace islets {
namespace {

// A blur hides a grid whose cells are this much finer than its sigma.
constexpr double kSigmaInCells = 1.25;

// A field with another extent along one axis, whose pixels are `scale` times as long there.
Field resized(const Context& context, const Field& field, size_t axis, uint32_t extent, double scale) {
  std::array extents = field.extents();
  std::array sides = field.spacing.byAxis();
  extents[axis] = extent;
  sides[axis] *= scale;
  return {
      context, {extents[0], extents[1], extents[2], field.shape.isVolume}, {sides[0], sides[1], sides[2]}};
}

// Calls visit(source, place, target, stride) for each place along an axis of `to`. `source` is where that
// line starts in `from`. `stride` lines lie side by side, and are visited as one.
template <class Visitor>
void forEachPlace(const Context& context, const Field& from, const Field& to, size_t axis,
                  const Visitor& visit) {
  const size_t stride = from.strides()[axis];
  const size_t fromExtent = from.extents()[axis];
  const size_t toExtent = to.extents()[axis];
  context.parallelRanges(to.size() / stride, Field::kGrain / stride + 1, [&](size_t begin, size_t end) {
    const float* source = &from[begin / toExtent * fromExtent * stride];
    for (size_t index = begin, place = begin % toExtent; index < end; ++index, ++place) {
      if (place == toExtent) {
        place = 0;
        source += fromExtent * stride;
      }
      if (axis == 0) {
        visit(source, place, &to[index], std::integral_constant<size_t, 1>{});
      } else {
        visit(source, place, &to[index * stride], stride);
      }
    }
  });
}

Field shrunkAlong(const Context& context, const Field& field, size_t axis, size_t cell) {
  const size_t extent = field.extents()[axis];
  Field result = resized(context, field, axis, static_cast<uint32_t>((extent + cell - 1) / cell),
                         static_cast<double>(cell));
  forEachPlace(context, field, result, axis, [=](const float* line, size_t place, float* out, auto stride) {
    const size_t count = std::min(cell, extent - place * cell);
    const float* in = line + place * cell * stride;
    for (size_t x = 0; x < stride; ++x) out[x] = in[x];
    for (size_t step = 1; step < count; ++step) {
      for (size_t x = 0; x < stride; ++x) out[x] += in[step * stride + x];
    }
    const float share = 1 / static_cast<float>(count);
    for (size_t x = 0; x < stride; ++x) out[x] *= share;
  });
  return result;
}

Field enlargedAlong(const Context& context, const Field& field, size_t axis, double cell, uint32_t extent) {
  struct Blend {
    uint32_t low;
    uint32_t high;
    float share;
  };
  const Scratch<Blend> blends = context.scratch<Blend>(extent);
  for (uint32_t place = 0, last = field.extents()[axis] - 1; place < extent; ++place) {
    const double at = std::max(0.0, (place + 0.5) / cell - 0.5);
    const auto low = static_cast<uint32_t>(at);
    blends[place] = {low, std::min(low + 1, last), static_cast<float>(at - low)};
  }
  Field result = resized(context, field, axis, extent, 1 / cell);
  forEachPlace(context, field, result, axis,
               [table = blends.data()](const float* line, size_t place, float* out, auto stride) {
                 const float* low = line + size_t{table[place].low} * stride;
                 const float* high = line + size_t{table[place].high} * stride;
                 const float share = table[place].share;
                 for (size_t x = 0; x < stride; ++x) out[x] = low[x] + share * (high[x] - low[x]);
               });
  return result;
}

}  // namespace

CellSize cellsWithin(const Field& field, double length) {
  CellSize cell{};
  for (size_t axis = 0; axis < cell.size(); ++axis) {
    const double pixels = length / field.spacing.byAxis()[axis];
    cell[axis] = static_cast<uint32_t>(std::clamp<double>(pixels, 1, field.extents()[axis]));
  }
  return cell;
}

// Both work along x while the field is smallest, since that does not vectorise.
Field shrunk(const Context& context, const Field& field, CellSize cell) {
  std::optional<Field> result;
  for (const size_t axis : {2U, 1U, 0U}) {
    if (cell[axis] > 1 || (axis == 0 && !result))
      result = shrunkAlong(context, result ? *result : field, axis, cell[axis]);
  }
  return std::move(*result);
}

Field enlarged(const Context& context, const Field& cells, CellSize cell, const Field& whole) {
  Field result = enlargedAlong(context, cells, 0, cell[0], whole.shape.width);
  for (const size_t axis : {1U, 2U}) {
    if (cell[axis] > 1) result = enlargedAlong(context, result, axis, cell[axis], whole.extents()[axis]);
  }
  result.spacing = whole.spacing;
  return result;
}

Field blurred(const Context& context, const Field& field, double sigma) {
  const CellSize cell = cellsWithin(field, sigma / kSigmaInCells);
  std::array<double, 3> sigmas{};
  for (size_t axis = 0; axis < field.dimensions(); ++axis) {
    const double cells = sigma / field.spacing.byAxis()[axis] / cell[axis];
    // Shrinking and enlarging together blur by half a cell.
    sigmas[axis] = std::min(cell[axis] == 1 ? cells : std::sqrt(cells * cells - 0.25), 4.0);
  }
  const auto smooth = [&](const Field& source) {
    Field result(context, source.shape, source.spacing);
    blur(context, source.view(), sigmas, result.values.span());
    return result;
  };
  if (cell == CellSize{1, 1, 1}) return smooth(field);
  return enlarged(context, smooth(shrunk(context, field, cell)), cell, field);
}

void fillGaps(const Context& context, const Field& field, const Field& known) {
  if (field.size() == 1) {
    if (known[0] > 0) field[0] /= known[0];
    return;
  }
  constexpr CellSize kHalves{2, 2, 2};
  const Field coarser = shrunk(context, field, kHalves);
  fillGaps(context, coarser, shrunk(context, known, kHalves));
  const Field guess = enlarged(context, coarser, kHalves, field);
  forEachInParallel(context, field.size(),
                    [&](size_t pixel) { field[pixel] += (1 - known[pixel]) * guess[pixel]; });
}

}  // namespace islets
