#pragma once

#include <cstdint>
#include <span>

#include "core/simd/kernel.h"
#include "core/support/image.h"

namespace islets {

// Which neighbouring foreground pixels connect.
struct Join {
  enum class Kind : uint8_t { kForeground, kEqual, kTolerance };
  static constexpr size_t kWordsAtOnce = 64;

  Kind kind = Kind::kForeground;
  double tolerance = 0;  // Applies to each channel.
  ImageView values;      // Not read for kForeground.

  bool comparesValues() const { return kind != Kind::kForeground; }
  // If a joins b and b joins c, then a would join c.
  bool isTransitive() const { return kind != Kind::kTolerance; }

  // For each of up to kWordsAtOnce first pixels, in ascending order, a word: bit x is set if pixel first + x
  // joins the pixel `distance` further on in memory. Bits for pixels that do not exist are clear.
  void compare(const Kernel& kernel, std::span<const uint32_t> firstPixels, int64_t distance,
               uint64_t* words) const;
};

// 0 and -0 are equal and so can share a component, whose value must not depend on the pixel that it is read
// from.
template <class T>
T withoutNegativeZero(T sample) {
  return sample == 0 ? T{} : sample;
}

}  // namespace islets
