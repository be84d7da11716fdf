#pragma once

#include <cstdint>

#include "core/image/image.h"
#include "core/simd/kernel.h"
#include "core/support/word_block.h"

namespace islets {

// Which neighbouring foreground pixels connect.
struct Join {
  enum class Kind : uint8_t { kForeground, kEqual, kTolerance };

  Kind kind = Kind::kForeground;
  double tolerance = 0;  // Applies to each channel.
  ImageView values;      // Not read for kForeground.

  bool comparesValues() const { return kind != Kind::kForeground; }
  // If a joins b and b joins c, then a would join c.
  bool isTransitive() const { return kind != Kind::kTolerance; }

  // Keeps the bits whose pixel joins the one `distance` further on in memory, which must exist.
  // Bit x of word w is pixel firstPixels[w] + x, and those rise with w.
  void narrow(const Kernel& kernel, WordBlock& bits, const uint32_t* firstPixels, int64_t distance) const;

  // Compares the occupied words at all of found.distances, which must be negative, in one sweep. False, with
  // nothing done, where the kernel cannot.
  bool findEqual(const Kernel& kernel, const WordBlock& bits, const uint32_t* firstPixels,
                 EqualPixels& found) const;
};

// 0 and -0 are equal and so can share a component, whose value must not depend on the pixel that it is read
// from.
template <class T>
T withoutNegativeZero(T sample) {
  return sample == 0 ? T{} : sample;
}

}  // namespace islets
