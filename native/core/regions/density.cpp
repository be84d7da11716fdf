#include "core/regions/density.h"

#include <array>
#include <bit>
#include <cmath>
#include <vector>

#include "core/grid/offsets.h"
#include "core/grid/sweep.h"
#include "core/simd/kernel.h"

namespace islets {
namespace {

// Small enough for a task's own arrays to be on the stack, and for it to end within a millisecond.
constexpr size_t kGrain = 1024;
constexpr size_t kFeatures = 3;

// exp(x) for x from -700 to 0, to within a few units in the last place. Unlike std::exp, it vectorises, and
// gives the same bits on every platform.
ISLETS_INLINE double decay(double x) {
  constexpr double kLog2OfE = 1.4426950408889634;
  // ln 2 in two parts, the first so short that its multiples are exact.
  constexpr double kLn2High = 0.693145751953125;
  constexpr double kLn2Low = 1.4286068203094173e-06;
  // Adding this rounds to a whole number, and leaves it in the low bits with the bias of an exponent.
  constexpr double kRounder = 0x1.8p52 + 1023;

  const double rounded = x * kLog2OfE + kRounder;
  const double halvings = rounded - kRounder;
  const double r = x - halvings * kLn2High - halvings * kLn2Low;
  // Taylor's series to r^12, in Estrin's arrangement, whose terms do not wait for each other.
  const double r2 = r * r;
  const double r4 = r2 * r2;
  const double from1 = r + r2 * (1.0 / 2 + r * (1.0 / 6));
  const double from4 = (1.0 / 24 + r * (1.0 / 120)) + r2 * (1.0 / 720 + r * (1.0 / 5040));
  const double from8 = (1.0 / 40320 + r * (1.0 / 362880)) + r2 * (1.0 / 3628800 + r * (1.0 / 39916800));
  const double series = 1 + (from1 + r4 * (from4 + r4 * (from8 + r4 * (1.0 / 479001600))));
  return series * std::bit_cast<double>(std::bit_cast<uint64_t>(rounded) << 52);
}

// One plane for each feature. A 2D image has only two, and zeros in the third.
struct Features {
  const double* planes;
  size_t pixels;

  ISLETS_INLINE double squaredDistance(size_t a, size_t b) const {
    const double first = planes[a] - planes[b];
    const double second = planes[pixels + a] - planes[pixels + b];
    const double third = planes[2 * pixels + a] - planes[2 * pixels + b];
    return first * first + second * second + third * third;
  }
};

// Sorts each column of a few rows, by odd-even transposition, which needs no branch.
ISLETS_INLINE void sortColumns(std::span<std::array<double, kGrain / 4>> rows, size_t length) {
  for (size_t round = 0; round < rows.size(); ++round) {
    for (size_t row = round % 2; row + 1 < rows.size(); row += 2) {
      for (size_t x = 0; x < length; ++x) {
        const double a = rows[row][x];
        const double b = rows[row + 1][x];
        rows[row][x] = a < b ? a : b;
        rows[row + 1][x] = a > b ? a : b;
      }
    }
  }
}

Scratch<double> middleValues(const Context& context, const Shape& shape, std::span<const double> values) {
  const size_t pixels = values.size();
  const std::vector<Offset> faces = offsetsWithin({3, 3, shape.depth > 1 ? 3U : 1U, shape.depth > 1}, 1);
  Scratch<double> planes = context.scratch<double>(kFeatures * pixels);
  context.parallelRanges(pixels, kGrain / 4, [&](size_t begin, size_t end) {
    std::array<std::array<double, kGrain / 4>, 7> storage;
    const std::span around = std::span(storage).first(faces.size() + 1);
    const size_t length = end - begin;
    // A missing neighbour is replaced by the pixel itself.
    for (auto& row : around) std::copy_n(&values[begin], length, row.begin());
    forEachNeighbourRun(shape, faces, begin, end,
                        [&](size_t pixel, size_t neighbour, size_t count, size_t face) {
                          std::copy_n(&values[neighbour], count, &around[face][pixel - begin]);
                        });
    runOn(context.kernel, [&] { sortColumns(around, length); });
    // Ranks 1 and 2 of five, or 2 to 4 of seven.
    const size_t middle = faces.size() / 2;
    std::copy_n(around[middle - 1].begin(), length, &planes[begin]);
    std::copy_n(around[middle].begin(), length, &planes[pixels + begin]);
    if (shape.depth > 1) {
      std::copy_n(around[middle + 1].begin(), length, &planes[2 * pixels + begin]);
    } else {
      std::fill_n(&planes[2 * pixels + begin], length, 0);
    }
  });
  return planes;
}

double largestDistance(const Context& context, const Shape& shape, std::span<const Offset> forward,
                       Features features) {
  std::vector<double> largestOfTask(features.pixels / kGrain + 1);
  context.parallelRanges(features.pixels, kGrain, [&](size_t begin, size_t end) {
    largestOfTask[begin / kGrain] = runOn(context.kernel, [&] {
      std::array<double, kGrain> largest{};
      forEachNeighbourRun(shape, forward, begin, end, [&](size_t pixel, size_t neighbour, size_t length) {
        for (size_t x = 0; x < length; ++x) {
          const double squared = features.squaredDistance(pixel + x, neighbour + x);
          largest[x] = largest[x] > squared ? largest[x] : squared;
        }
      });
      return *std::max_element(largest.begin(), largest.end());
    });
  });
  return std::sqrt(*std::max_element(largestOfTask.begin(), largestOfTask.end()));
}

// Adds exp(rate * D) to the sums of both pixels of each pair that has its earlier pixel in the range.
void addLikenesses(const Shape& shape, std::span<const Offset> forward, Features features, double rate,
                   size_t begin, size_t end, double* sums) {
  std::array<double, kGrain> terms{};
  forEachNeighbourRun(shape, forward, begin, end, [&](size_t pixel, size_t neighbour, size_t length) {
    for (size_t x = 0; x < length; ++x)
      terms[x] = rate * std::sqrt(features.squaredDistance(pixel + x, neighbour + x));
    for (size_t x = 0; x < length; ++x) terms[x] = decay(terms[x]);
    for (size_t x = 0; x < length; ++x) sums[pixel + x] += terms[x];
    for (size_t x = 0; x < length; ++x) sums[neighbour + x] += terms[x];
  });
}

}  // namespace

Scratch<double> localDensity(const Context& context, const Shape& shape, std::span<const Offset> offsets,
                             Scratch<double> values) {
  constexpr double kScalesInLargest = 450;
  const Scratch<double> planes = middleValues(context, shape, values.span());
  const Features features{planes.data(), shape.pixels()};
  const std::span<const Offset> forward = offsets.last(offsets.size() / 2);
  const double largest = largestDistance(context, shape, forward, features);
  const double rate = largest > 0 ? -kScalesInLargest / largest : 0;

  // A slab writes only to itself and to the next, so every other slab can run at once.
  size_t slab = kGrain;
  for (const Offset offset : forward) slab = std::max(slab, shape.index(offset.x, offset.y, offset.z));
  const size_t slabs = (features.pixels + slab - 1) / slab;
  Scratch<double> sums = std::move(values);
  std::fill(sums.begin(), sums.end(), 0);
  for (const size_t parity : {0U, 1U}) {
    context.parallelFor((slabs + 1 - parity) / 2, [&](size_t pair) {
      const size_t first = (2 * pair + parity) * slab;
      const size_t end = std::min(first + slab, features.pixels);
      for (size_t begin = first; begin < end; begin += kGrain) {
        context.throwIfCancelled();
        runOn(context.kernel, [&] {
          addLikenesses(shape, forward, features, rate, begin, std::min(begin + kGrain, end), sums.data());
        });
      }
    });
  }

  context.parallelRanges(features.pixels, kGrain, [&](size_t begin, size_t end) {
    // Each run adds 1 where it starts, and takes it away where it ends.
    std::array<int32_t, kGrain + 1> changes{};
    forEachNeighbourRun(shape, offsets, begin, end, [&](size_t pixel, size_t, size_t length) {
      ++changes[pixel - begin];
      --changes[pixel - begin + length];
    });
    int32_t neighbours = 0;
    for (size_t pixel = begin; pixel < end; ++pixel) {
      neighbours += changes[pixel - begin];
      sums[pixel] = (2 + sums[pixel]) / (2 + neighbours);
    }
  });
  return sums;
}

}  // namespace islets
