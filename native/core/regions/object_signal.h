#pragma once

// Reduces a grey or colour picture to one value a pixel, in which its objects show.

#include <optional>

#include "core/image/plane.h"
#include "core/regions/field.h"

namespace islets {

// Beside the sources of a Plane: the distance from the commonest colour.
inline constexpr int kColourDistance = -3;

struct Signal {
  Field field;                 // The samples less their median, over `unit`. No square of it overflows.
  double unit;                 // A power of two.
  Scratch<uint8_t> isMissing;  // Empty if no pixel is. The field runs smoothly across them.
};

// Alpha if most of the picture is transparent. Otherwise luma, unless that would hide some of the colours
// that stand out, or show some as bright and others as dark.
int chooseSource(const ImageView& image, std::optional<double> nodata);

// Pixels that hold `nodata`, are not finite or are wholly transparent are missing.
Signal readSignal(const Context& context, const Plane& plane, Spacing spacing);

}  // namespace islets
