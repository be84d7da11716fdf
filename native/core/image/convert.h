#pragma once

#include <span>

#include "core/image/image.h"
#include "core/simd/kernel.h"

namespace islets {

// Fills `out` with an image's samples from `first` on, as floats or doubles. The caller keeps within bounds.
template <class Real>
void convertSamples(const Kernel& kernel, const ImageView& image, size_t first, std::span<Real> out) {
  image.visit([&](auto samples) {
    runOn(kernel, [out, source = samples.data() + first] {
      for (size_t i = 0; i < out.size(); ++i) out[i] = static_cast<Real>(source[i]);
    });
  });
}

}  // namespace islets
