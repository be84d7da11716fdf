#pragma once

// Stage 5: what can be read off a strip whose runs have their components.

#include <span>

#include "core/label/link.h"
#include "core/label/totals.h"

namespace islets {

// Fills entries 1 to strip.componentCount of `totals`, and leaves entry 0 alone.
void sumComponents(const Context& context, const Strip& strip, Totals* totals);

// Likewise, with the image index of some pixel of each component.
void locateComponents(const Context& context, const Strip& strip, uint32_t* pixels);

// Only the bounds are set.
Totals boundBackground(const Context& context, const Strip& strip);

// From those bounds, and the area and sums that the components leave over.
Totals sumBackground(const Shape& shape, std::span<const Totals> bounds, std::span<const Totals> components);

// Replaces the strip's own components in runLabels with the image's.
void renumberRuns(const Strip& strip, const Renumbering& renumbering);

// Writes the strip's part of the label image.
void writeLabels(const Context& context, const Strip& strip, uint32_t* labels);

}  // namespace islets
