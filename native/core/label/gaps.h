#pragma once

// Joins across gaps, at a cost that does not depend on their size. Each pixel is spread into a box that
// reaches `gap` further along each axis. Two boxes touch exactly if their pixels are within gap + 1 on every
// axis, so the boxes are labelled, and each run takes the component that covers it.
//
//   pixels   .#..##....#...
//   spread   .#######..###.   for a gap of 2
//   labels   .1..11....2...

#include <span>

#include "core/label/link.h"

namespace islets {

// The boxes of all the strips' pixels.
Foreground spreadOverGaps(const Context& context, const Problem& problem, std::span<const Strip> strips);

// In place of linkWithin and linkAcross. `spread` has been through both, and is cut as `strips` are.
Renumbering adoptComponents(const Context& context, std::span<Strip> strips, std::span<const Strip> spread,
                            const Renumbering& ofSpread);

}  // namespace islets
