#include "core/regions/ground.h"

#include <cmath>
#include <vector>

#include "core/grid/sweep.h"
#include "core/masks/box_extrema.h"
#include "core/regions/resample.h"
#include "core/support/sort.h"

namespace islets {
namespace {

// Lengths, in diameters.
constexpr double kLeastBlur = 0.03;
constexpr double kMostBlur = 0.15;
constexpr double kHillBlur = 0.1;
constexpr double kTiltCell = 2;
constexpr double kPitCell = 3;
constexpr double kGroundRadius = 2;
constexpr double kGroundCell = 0.25;
constexpr double kGroundBlur = 0.7;

// Shares of the typical contrast.
constexpr double kMostNoise = 0.05;
constexpr double kDeepestPit = 0.15;
constexpr double kHighestGround = 0.3;

// Of values from all over a field, those below a ceiling, in ascending order.
std::vector<float> sortedSample(const Field& field, float ceiling) {
  constexpr size_t kMostSamples = 2048;
  std::vector<float> sample;
  const size_t stride = (field.size() / kMostSamples) | 1;
  for (size_t pixel = 0; pixel < field.size(); pixel += stride) {
    if (field[pixel] < ceiling) sample.push_back(field[pixel]);
  }
  std::sort(sample.begin(), sample.end());
  return sample;
}

void subtract(const Context& context, const Field& field, const Field& amounts) {
  forEachInParallel(context, field.size(), [&](size_t pixel) { field[pixel] -= amounts[pixel]; });
}

// The lower quartile of each cell, from a few of its pixels.
Field quartilesOf(const Context& context, const Field& field, CellSize cell) {
  constexpr size_t kSamples = 32;
  Field quartiles = shrunk(context, field, cell);
  context.parallelRanges(quartiles.size(), Field::kGrain / kSamples, [&](size_t begin, size_t end) {
    // Steps that spread points evenly through a box.
    constexpr std::array kSteps{0.8192, 0.6710, 0.5497};
    for (size_t index = begin; index < end; ++index) {
      std::array<size_t, kSamples> pixels{};
      for (size_t axis = 0; axis < field.dimensions(); ++axis) {
        const size_t place = index / quartiles.strides()[axis] % quartiles.extents()[axis];
        // The last cell may be a sliver, and borrows from the one before.
        const size_t first = std::min<size_t>(place * cell[axis], field.extents()[axis] - cell[axis]);
        double share = 0;
        for (size_t& pixel : pixels) {
          share += kSteps[axis] - (share + kSteps[axis] >= 1 ? 1 : 0);
          pixel += (first + static_cast<size_t>(share * cell[axis])) * field.strides()[axis];
        }
      }
      std::array<float, kSamples> values{};
      std::transform(pixels.begin(), pixels.end(), values.begin(),
                     [&](size_t pixel) { return field[pixel]; });
      std::nth_element(values.begin(), values.begin() + kSamples / 4, values.end());
      quartiles[index] = values[kSamples / 4];
    }
  });
  return quartiles;
}

// Where light rises towards the border, an opening cuts under it. So this takes out the slope along each axis
// that over two thirds of the picture have at least, which an edge in the ground does not give.
Field withoutTilt(const Context& context, Field field, Typical typical) {
  const CellSize cell = cellsWithin(field, kTiltCell * typical.diameter);
  const Field quartiles = quartilesOf(context, field, cell);
  std::array<float, 3> tilt{};
  for (size_t axis = 0; axis < field.dimensions(); ++axis) {
    const size_t stride = quartiles.strides()[axis];
    const size_t wholeCells = field.extents()[axis] / cell[axis];
    std::vector<float> rises;
    for (size_t index = 0; index < quartiles.size(); ++index) {
      if (index / stride % quartiles.extents()[axis] + 1 < wholeCells)
        rises.push_back(quartiles[index + stride] - quartiles[index]);
    }
    if (wholeCells < 3 || rises.size() < 3) continue;
    sortUnlessCancelled(context, std::span(rises));
    const size_t third = rises.size() / 3;
    const float rise = std::clamp(0.0F, rises[third - 1], rises[rises.size() - third]);
    tilt[axis] = rise / static_cast<float>(cell[axis]);
  }
  forEachRowPiece(field.shape, 0, field.size(), [&, tilt](size_t first, Offset place, size_t length) {
    context.throwIfCancelled();
    const float start = tilt[1] * static_cast<float>(place.y) + tilt[2] * static_cast<float>(place.z);
    float* const row = &field[first];
    for (int32_t x = 0; x < static_cast<int32_t>(length); ++x)
      row[x] -= start + tilt[0] * static_cast<float>(x);
  });
  return field;
}

// Shadows and objects of the other direction would drag an opening down, and leave the ground between them
// standing. This raises them to just below the lowest ground nearby.
Field withoutPits(const Context& context, Field field, Typical typical) {
  const CellSize cell = cellsWithin(field, kPitCell * typical.diameter);
  const Field quartiles = quartilesOf(context, field, cell);
  spreadExtreme(context, quartiles.shape, {1, 1, 1}, Extreme::kLeast, quartiles.values.data());
  const Field ground = enlarged(context, quartiles, cell, field);
  forEachInParallel(context, field.size(),
                    [&, depth = static_cast<float>(kDeepestPit * typical.contrast)](size_t pixel) {
                      field[pixel] = std::max(field[pixel], ground[pixel] - depth);
                    });
  return field;
}

// The local mean of what lies less than `ceiling` above that mean.
Field meanGround(const Context& context, const Field& cells, double sigma, float ceiling) {
  Field ground(context, cells.shape, cells.spacing);
  const Field known(context, cells.shape, cells.spacing);
  const std::vector<float> sample = sortedSample(cells, HUGE_VALF);
  std::fill(ground.values.begin(), ground.values.end(), sample[sample.size() / 20]);
  for (int round = 0; round < 2; ++round) {
    forEachInParallel(context, cells.size(), [&](size_t cell) {
      known[cell] = cells[cell] - ground[cell] <= ceiling ? 1 : 0;
      ground[cell] = known[cell] * cells[cell];
    });
    fillGaps(context, ground, known);
    ground = blurred(context, ground, sigma);
  }
  return ground;
}

}  // namespace

Flattened flatten(const Context& context, const Field& signal, Typical typical, double noise) {
  const auto [diameter, contrast] = typical;
  double sigma = kLeastBlur * diameter;
  while (sigma < kMostBlur * diameter && noise * signal.noiseAfterBlur(sigma) > kMostNoise * contrast)
    sigma *= 1.1;
  Field fine = withoutTilt(context, blurred(context, signal, sigma), typical);
  fine = levelled(context, withoutPits(context, std::move(fine), typical), kGroundRadius * diameter);

  // An opening keeps to the edges of a dish or a shadow, but follows the troughs of noise and cuts under
  // any swell of light. What that leaves is smooth.
  const CellSize cell = cellsWithin(fine, kGroundCell * diameter);
  const auto ceiling = static_cast<float>(kHighestGround * contrast);
  const Field ground = meanGround(context, shrunk(context, fine, cell), kGroundBlur * diameter, ceiling);
  subtract(context, fine, enlarged(context, ground, cell, fine));
  Field coarse = blurred(context, fine, kHillBlur * diameter);

  // Only the ground goes below 0. Two thirds of a normal distribution lie within one deviation.
  const std::vector<float> troughs = sortedSample(coarse, 0);
  return {std::move(fine), std::move(coarse), troughs.empty() ? 0 : -troughs[troughs.size() / 3]};
}

}  // namespace islets
