#include "core/masks/subtract_background.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "core/image/convert.h"
#include "core/image/samples.h"

namespace islets {
namespace {

// `background` is working memory, and may be `out`. Dark objects are found as bright ones in the negative.
template <class Real>
void topHat(const Context& context, const ImageView& image, BoxReach reach, Contrast contrast,
            Real* background, float* out) {
  constexpr size_t kPixelsPerRange = size_t{1} << 17;
  constexpr Real kInfinity = std::numeric_limits<Real>::infinity();
  const Real sign = contrast == Contrast::kBright ? 1 : -1;
  // Sets each target to combine(the pixel's value, its background so far).
  const auto update = [&](auto* targets, auto combine) {
    context.parallelRanges(image.shape.pixels(), kPixelsPerRange, [&](size_t begin, size_t end) {
      std::array<Real, kPixelBatch> batch;
      for (size_t first = begin; first < end; first += kPixelBatch) {
        const std::span values(batch.data(), std::min(kPixelBatch, end - first));
        convertSamples(context.kernel, image, first, values);
        runOn(context.kernel, [=, under = background + first, target = targets + first] {
          for (size_t i = 0; i < values.size(); ++i) target[i] = combine(values[i] * sign, under + i);
        });
      }
    });
  };

  update(background, [](Real value, const Real*) { return value < kInfinity ? value : Real{kInfinity}; });
  spreadExtreme(context, image.shape, reach, Extreme::kLeast, background);
  // No box is centred on a missing pixel, or it would fit under the rim of any object beside it.
  if (!holdsIntegers(image)) {
    update(background, [](Real value, const Real* under) {
      const Real least = *under;
      return std::isnan(value) ? -kInfinity : least;
    });
  }
  spreadExtreme(context, image.shape, reach, Extreme::kGreatest, background);
  // Adding 0 turns -0 into 0.
  update(out, [](Real value, const Real* under) { return static_cast<float>(value - *under + 0); });
}

}  // namespace

void subtractBackground(const Context& context, const ImageView& image, BoxReach reach, Contrast contrast,
                        std::span<float> out) {
  require(image.channels == 1 && out.size() == image.shape.pixels(), "a grey image");
  const bool fitsFloat = image.type == SampleType::kFloat32 || sampleSize(image.type) < sizeof(float);
  if (fitsFloat) return topHat(context, image, reach, contrast, out.data(), out.data());
  topHat(context, image, reach, contrast, context.scratch<double>(out.size()).data(), out.data());
}

}  // namespace islets
