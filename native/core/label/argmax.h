#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "core/image/image.h"
#include "core/support/context.h"

namespace islets {

// A planar image holds all the scores of one class and then those of the next.
enum class ScoreLayout : uint8_t { kPlanar, kInterleaved };

// The narrowest unsigned type that holds every class.
SampleType classIdType(uint32_t classes);

// Writes each pixel's class of highest score, the lowest among equals, as a classIdType. The classes are the
// channels of `scores`. NaN and `nodata` never win, and a pixel with nothing else gets class 0.
void argmax(const Context& context, const ImageView& scores, ScoreLayout layout, std::optional<double> nodata,
            std::span<std::byte> out);

}  // namespace islets
