#pragma once

// Both functions take a grey image of finite values, work in pixels, and repeat the image's edge outwards.

#include <cstdint>
#include <span>

#include "core/image/image.h"
#include "core/support/context.h"

namespace islets {

inline constexpr double kLargestSigma = 1000;

// Sobel's gradient magnitude after a Gaussian blur (none if sigma is 0), scaled so that a ramp gives its
// slope.
void gradient(const Context& context, const ImageView& image, double sigma, std::span<float> out);

struct CannySettings {
  double sigma = 1;
  double lower = 0.8;
  double higher = 0.9;
  // Whether the thresholds are quantiles of the magnitudes that survive thinning, or magnitudes themselves.
  bool areQuantiles = true;
};

// Canny (1986): writes 1 on the crests of the gradient that pass hysteresis. A crest two pixels wide, as at a
// perfect step, keeps its brighter pixel.
void canny(const Context& context, const ImageView& image, const CannySettings& settings,
           std::span<uint8_t> out);

}  // namespace islets
