#pragma once

#include <cstdint>

#include "core/image/image.h"
#include "core/support/context.h"

namespace islets {

// The step to a neighbour, as two bits an axis that hold its length plus 1.
using StepCode = uint8_t;
inline constexpr size_t kStepCodes = 64;

constexpr Offset stepOf(StepCode code) { return {(code & 3) - 1, (code >> 2 & 3) - 1, (code >> 4) - 1}; }

// Sobel's gradient of a grey image with some pixels, after a Gaussian blur: each pixel's magnitude and,
// unless `uphill` is null, the step to the neighbour that lies most nearly uphill.
void measureSlopes(const Context& context, const ImageView& image, double sigma, float* magnitudes,
                   StepCode* uphill);

}  // namespace islets
