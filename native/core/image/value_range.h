#pragma once

// What values an image holds, and the refusal of those that an algorithm cannot take.

#include <cstdint>

#include "core/image/image.h"
#include "core/support/context.h"

namespace islets {

struct ValueRange {
  double least = 0;
  double most = 0;
};

enum class Infinities : uint8_t { kCount, kSkip };

// Skips NaN. If that leaves no value, `least` is above `most`.
ValueRange channelRange(const Context& context, const ImageView& image, uint32_t channel,
                        Infinities infinities = Infinities::kCount);

// Of an image of one channel, with -0 as 0, and zeros if it has no pixels. Refuses NaN.
ValueRange valueRange(const Context& context, const ImageView& image);

// These throw an InputError that names the first pixel at fault. Each also refuses what those above it do.
void refuseNaN(const ImageView& image);
void refuseNonFinite(const ImageView& image);
// For work that sums powers of the samples. `name` is what the error calls the image.
void refuseHuge(const ImageView& image, const char* name = "image");
// For work that squares the samples, or keeps their differences, as floats.
void refuseBeyondFloat(const ImageView& image);

}  // namespace islets
