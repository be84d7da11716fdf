#include "core/masks/convolve.h"

#include <algorithm>
#include <cmath>

#include "core/simd/kernel.h"
#include "core/simd/pack.h"

namespace islets {
namespace {

// The sums of a block stay in registers until the last weight.
template <size_t kBlock, class Real>
ISLETS_INLINE void convolveBlock(std::span<const Real> weights, const Real* const* centre, size_t first,
                                 Real* out) {
  Real sums[kBlock];
  for (size_t x = 0; x < kBlock; ++x) sums[x] = centre[0][first + x] * weights[0];
  // If GCC could count this loop, it would merge two turns into one that it fails to vectorise.
  for (ptrdiff_t shift = 1; centre[shift] != nullptr; ++shift) {
    const Real* before = centre[-shift] + first;
    const Real* after = centre[shift] + first;
    const Real weight = weights[shift];
    for (size_t x = 0; x < kBlock; ++x) sums[x] += (before[x] + after[x]) * weight;
  }
  for (size_t x = 0; x < kBlock; ++x) out[first + x] = sums[x];
}

// Blocks start where the centre line meets a cache line, so that no load spans two. The first and last
// overlap their neighbours.
template <size_t kBlock, class Real>
void convolveInBlocks(const Context& context, std::span<const Real> weights, const Real* const* centre,
                      std::span<Real> out, const Real* upcoming) {
  constexpr size_t kPixelsBetweenChecks = 4096;
  const bool isLong = out.size() >= 8 * kBlock;
  const size_t early =
      isLong ? reinterpret_cast<uintptr_t>(*centre) % kCacheLineBytes / sizeof(Real) % kBlock : 0;
  for (size_t begin = 0; begin < out.size() + early; begin += kPixelsBetweenChecks) {
    context.throwIfCancelled();
    runOn(context.kernel, [=, end = std::min(begin + kPixelsBetweenChecks, out.size() + early)] {
      for (size_t next = begin; next < end; next += kBlock) {
        const size_t first = std::min(std::max(next, early) - early, out.size() - kBlock);
        for (size_t byte = 0; byte < kBlock * sizeof(Real); byte += kCacheLineBytes)
          prefetch(upcoming + first, byte);
        convolveBlock<kBlock>(weights, centre, first, out.data());
      }
    });
  }
}

template <class Real>
void convolveLines(const Context& context, std::span<const Real> weights, std::span<const Real* const> lines,
                   std::span<Real> out, const Real* upcoming) {
  constexpr size_t kBlock = 256 / sizeof(Real);
  const Real* const* centre = &lines[weights.size() - 1];
  if (out.size() >= kBlock) return convolveInBlocks<kBlock>(context, weights, centre, out, upcoming);
  if (out.size() >= kBlock / 8) return convolveInBlocks<kBlock / 8>(context, weights, centre, out, upcoming);
  convolveInBlocks<1>(context, weights, centre, out, upcoming);
}

}  // namespace

std::vector<double> gaussianWeights(double sigma) {
  std::vector<double> weights(static_cast<size_t>(std::lround(4 * sigma)) + 1, 1);
  double total = 1;
  for (size_t step = 1; step < weights.size(); ++step) {
    const double sigmas = static_cast<double>(step) / sigma;
    weights[step] = std::exp(-sigmas * sigmas / 2);
    total += 2 * weights[step];
  }
  for (double& weight : weights) weight /= total;
  return weights;
}

void convolve(const Context& context, std::span<const float> weights, std::span<const float* const> lines,
              std::span<float> out, const float* upcoming) {
  convolveLines(context, weights, lines, out, upcoming);
}

void convolve(const Context& context, std::span<const double> weights, std::span<const double* const> lines,
              std::span<double> out) {
  convolveLines(context, weights, lines, out, out.data());
}

}  // namespace islets
