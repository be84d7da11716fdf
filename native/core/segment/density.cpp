#include "core/segment/density.h"

#include <array>
#include <bit>
#include <cmath>
#include <vector>

#include "core/segment/lattice.h"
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

// Odd-even transposition, which needs no branch.
template <size_t kSize>
void sortFew(std::array<double, kSize>& values) {
  for (size_t round = 0; round < kSize; ++round) {
    for (size_t i = round % 2; i + 1 < kSize; i += 2) {
      const double low = std::min(values[i], values[i + 1]);
      values[i + 1] = std::max(values[i], values[i + 1]);
      values[i] = low;
    }
  }
}

Scratch<double> middleValues(const Context& context, const Shape& shape, std::span<const double> values) {
  const size_t pixels = values.size();
  const size_t row = shape.width;
  const size_t slice = row * shape.height;
  Scratch<double> planes = context.scratch<double>(kFeatures * pixels);
  context.parallelRanges(pixels, kGrain, [&](size_t begin, size_t end) {
    forEachRowPiece(shape, begin, end, [&](size_t first, Offset place, size_t length) {
      // A missing neighbour is replaced by the pixel itself.
      const size_t up = place.y > 0 ? row : 0;
      const size_t down = place.y + 1U < shape.height ? row : 0;
      const size_t front = place.z > 0 ? slice : 0;
      const size_t back = place.z + 1U < shape.depth ? slice : 0;
      for (size_t pixel = first, x = place.x; pixel < first + length; ++pixel, ++x) {
        // In 2D the last two stand aside at either end, so that ranks 1 and 2 of five become 2 and 3 of
        // seven.
        std::array around{values[pixel],
                          values[x > 0 ? pixel - 1 : pixel],
                          values[x + 1 < row ? pixel + 1 : pixel],
                          values[pixel - up],
                          values[pixel + down],
                          shape.isVolume ? values[pixel - front] : -HUGE_VAL,
                          shape.isVolume ? values[pixel + back] : HUGE_VAL};
        sortFew(around);
        planes[pixel] = around[2];
        planes[pixels + pixel] = around[3];
        planes[2 * pixels + pixel] = shape.isVolume ? around[4] : 0;
      }
    });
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
