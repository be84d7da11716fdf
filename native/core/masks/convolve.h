#pragma once

// One axis of a separable, symmetric filter. A line is a row of the image, moved by some steps along that
// axis.

#include <cstddef>
#include <span>
#include <vector>

#include "core/support/context.h"

namespace islets {

// The weights at 0, 1, 2… pixels from the centre, out to four sigmas.
std::vector<double> gaussianWeights(double sigma);

// Points at the lines from -radius to radius, and ends with null, as `convolve` takes them.
template <class Real, class LineAt>
void listLines(std::vector<const Real*>& lines, size_t radius, LineAt lineAt) {
  lines.resize(2 * radius + 2);
  lines.back() = nullptr;
  for (size_t line = 0; line <= 2 * radius; ++line)
    lines[line] = lineAt(static_cast<ptrdiff_t>(line) - static_cast<ptrdiff_t>(radius));
}

// The weighted sum of the lines, added from the centre outwards on every CPU. `out` overlaps none of them.
// `upcoming` is a row as long, which the caller will need next. It is fetched into the cache meanwhile.
void convolve(const Context& context, std::span<const float> weights, std::span<const float* const> lines,
              std::span<float> out, const float* upcoming);
void convolve(const Context& context, std::span<const double> weights, std::span<const double* const> lines,
              std::span<double> out);

}  // namespace islets
