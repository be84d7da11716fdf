// Squared distance separates by axis (Saito and Toriwaki, 1994). Two sweeps across the layers (the rows of an
// image, the slices of a volume) count steps to the background; each other axis is then solved line by line.

#include "core/masks/distance.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>

#include "core/geometry/lower_envelope.h"

namespace islets {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr size_t kPixelsPerRange = size_t{1} << 17;

// Until its distance is known, a pixel of the output holds the bits of its step count. Counts start from
// kNoBackground and so, read as signed, are negative until they have met the background.
constexpr uint32_t kNoBackground = 0x7fffffff;
uint32_t stepsIn(float cell) { return std::bit_cast<uint32_t>(cell); }
float cellOf(uint32_t steps) { return std::bit_cast<float>(steps); }

ISLETS_INLINE double squaredLength(float cell, double weight) {
  const auto steps = std::bit_cast<int32_t>(cell);
  const auto length = static_cast<double>(steps);
  const uint64_t penalty = steps < 0 ? std::bit_cast<uint64_t>(kInfinity) : 0;
  return length * length * weight + std::bit_cast<double>(penalty);
}

void countSteps(const Context& context, const Foreground& foreground, size_t layerSize,
                std::span<float> cells) {
  constexpr size_t kMostColumns = 4096;
  constexpr size_t kHalfWord = kWordBits / 2;
  const size_t threads = context.threadsFor(cells.size(), kPixelsPerRange);
  const size_t grain = std::min(kMostColumns, wordsFor((layerSize + threads - 1) / threads) * kWordBits);
  context.parallelRanges(layerSize, grain, [&](size_t begin, size_t end) {
    const size_t columns = end - begin;
    uint64_t words[wordsFor(kMostColumns)];
    uint32_t steps[kMostColumns];
    std::fill_n(steps, wordsFor(columns) * kWordBits, kNoBackground);
    for (size_t first = begin; first < cells.size(); first += layerSize) {
      context.throwIfCancelled();
      foreground.pack(context.kernel, first, columns, words);
      runOn(context.kernel, [&, columns] {
        for (size_t half = 0; half * kHalfWord < columns; ++half) {
          const auto bits = static_cast<uint32_t>(words[half / 2] >> (half % 2 * kHalfWord));
          uint32_t* counts = steps + half * kHalfWord;
          for (uint32_t bit = 0; bit < kHalfWord; ++bit)
            counts[bit] = (counts[bit] + 1) & (0 - (bits >> bit & 1));
        }
        std::transform(steps, steps + columns, &cells[first], cellOf);
      });
    }
    for (size_t layer = cells.size() / layerSize - 1; layer-- > 0;) {
      context.throwIfCancelled();
      runOn(context.kernel, [&steps, columns, row = &cells[layer * layerSize + begin]] {
        for (size_t x = 0; x < columns; ++x) {
          steps[x] = std::min(steps[x] + 1, stepsIn(row[x]));
          row[x] = cellOf(steps[x]);
        }
      });
    }
  });
}

// Finds, for each x on a line, the least of heights[i] + weight * (x - i)².
class LineSolver {
 public:
  LineSolver(const Context& context, size_t length, double weight)
      : length_(length),
        weight_(weight),
        padded_(context.scratch<double>(length + 2 * kReach + kBlock)),
        least_(context.scratch<double>(length + kBlock)),
        envelope_(context, length, weight) {
    std::fill(padded_.begin(), padded_.end(), kInfinity);
  }

  double* heights() const { return padded_.data() + kReach; }

  const double* solve() const {
    const double* height = heights();
    for (size_t x = 0; x < length_;) {
      size_t end = std::min(x + kBlock, length_);
      if (!searchNearby(x, end - x)) {
        // Nothing beyond a height of 0 can beat it, so the zeros on either side bound the problem.
        while (x > 0 && height[x] != 0) --x;
        while (end < length_ && height[end - 1] != 0) ++end;
        followEnvelope(static_cast<uint32_t>(x), static_cast<uint32_t>(end));
      }
      x = end;
    }
    return least_.data();
  }

 private:
  static constexpr size_t kBlock = 32;
  static constexpr ptrdiff_t kReach = 64;
  static constexpr ptrdiff_t kStride = 4;

  // Most pixels are close to the background. For them, trying every i outwards until no farther one can win
  // is quickest, as it vectorises and does not branch. False if kReach was not far enough.
  bool searchNearby(size_t first, size_t count) const {
    const double* height = heights() + first;
    double best[kBlock];
    std::copy_n(height, kBlock, best);
    std::fill(best + count, best + kBlock, 0);
    for (ptrdiff_t nearest = 1; nearest <= kReach; nearest += kStride) {
      double costs[kStride + 1];
      for (ptrdiff_t step = 0; step <= kStride; ++step)
        costs[step] = static_cast<double>((nearest + step) * (nearest + step)) * weight_;
      // Doubles that are not negative are ordered as their bits are.
      const auto limit = std::bit_cast<int64_t>(costs[kStride]);
      int64_t margins = 0;
      for (ptrdiff_t x = 0; x < ptrdiff_t{kBlock}; ++x) {
        double least = best[x];
        for (ptrdiff_t step = 0; step < kStride; ++step) {
          const double left = height[x - nearest - step];
          const double right = height[x + nearest + step];
          const double offer = (left < right ? left : right) + costs[step];
          least = offer < least ? offer : least;
        }
        best[x] = least;
        margins |= limit - std::bit_cast<int64_t>(least);
      }
      if (margins >= 0 || static_cast<size_t>(nearest + kStride) >= length_) {
        std::copy_n(best, kBlock, &least_[first]);
        return true;
      }
    }
    return false;
  }

  void followEnvelope(uint32_t begin, uint32_t end) const {
    double* least = least_.data();
    const auto take = [least, weight = weight_](uint32_t x, LowerEnvelope::Parabola lowest) {
      const double steps = x - lowest.x;
      least[x] = lowest.height + steps * steps * weight;
    };
    if (!envelope_.follow(heights(), begin, end, take)) std::fill(least + begin, least + end, kInfinity);
  }

  size_t length_;
  double weight_;
  Scratch<double> padded_;
  Scratch<double> least_;
  LowerEnvelope envelope_;
};

const double* solve(const Context& context, const LineSolver& line) {
  context.throwIfCancelled();
  return runOn(context.kernel, [&line] { return line.solve(); });
}

void finishRow(const Context& context, const LineSolver& line, std::span<float> row) {
  runOn(context.kernel, [row, squares = solve(context, line)] {
    for (size_t x = 0; x < row.size(); ++x) row[x] = static_cast<float>(std::sqrt(squares[x]));
  });
}

// The squares of a pixel's sides.
using AxisWeights = std::array<double, 3>;

void finishImage(const Context& context, Shape shape, AxisWeights weights, std::span<float> cells) {
  const size_t width = shape.width;
  context.parallelRanges(shape.height, kPixelsPerRange / width + 1, [&](size_t begin, size_t end) {
    const LineSolver alongX(context, width, weights[0]);
    for (size_t y = begin; y < end; ++y) {
      const std::span<float> row = cells.subspan(y * width, width);
      runOn(context.kernel, [row, heights = alongX.heights(), weight = weights[1]] {
        for (size_t x = 0; x < row.size(); ++x) heights[x] = squaredLength(row[x], weight);
      });
      finishRow(context, alongX, row);
    }
  });
}

void finishVolume(const Context& context, Shape shape, AxisWeights weights, std::span<float> cells) {
  const size_t width = shape.width;
  const size_t height = shape.height;
  context.parallelRanges(shape.depth, kPixelsPerRange / (width * height) + 1, [&](size_t begin, size_t end) {
    const LineSolver alongX(context, width, weights[0]);
    const LineSolver alongY(context, height, weights[1]);
    const auto columns = context.scratch<double>(width * height);
    for (size_t z = begin; z < end; ++z) {
      const std::span<float> slice = cells.subspan(z * width * height, width * height);
      for (size_t x = 0; x < width; ++x) {
        for (size_t y = 0; y < height; ++y)
          alongY.heights()[y] = squaredLength(slice[y * width + x], weights[2]);
        std::copy_n(solve(context, alongY), height, &columns[x * height]);
      }
      for (size_t y = 0; y < height; ++y) {
        for (size_t x = 0; x < width; ++x) alongX.heights()[x] = columns[x * height + y];
        finishRow(context, alongX, slice.subspan(y * width, width));
      }
    }
  });
}

}  // namespace

void distanceTransform(const Context& context, const Foreground& foreground, Spacing spacing,
                       std::span<float> out) {
  const Shape shape = foreground.shape();
  require(out.size() == shape.pixels(), "room for each pixel's distance");
  AxisWeights weights{};
  for (size_t axis = 0; axis < weights.size(); ++axis) {
    require(spacing.byAxis()[axis] > 0, "a positive spacing");
    // Past these bounds a float holds only 0 or infinity. Within them, no product leaves a double's range.
    const double size = std::clamp(spacing.byAxis()[axis], 1e-60, 1e60);
    weights[axis] = size * size;
  }
  if (out.empty()) return;
  countSteps(context, foreground, shape.isVolume ? size_t{shape.width} * shape.height : shape.width, out);
  (shape.isVolume ? finishVolume : finishImage)(context, shape, weights, out);
}

}  // namespace islets
