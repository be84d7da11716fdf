#pragma once

// The kinds of argument in native/generate/kinds.cjs that need more than Call's checks.

#include <optional>
#include <span>
#include <vector>

#include "core/grid/neighbourhood.h"
#include "core/image/foreground.h"
#include "core/image/spacing.h"
#include "core/label/join.h"
#include "jobs/call.h"

namespace islets::jobs {

Criteria toCriteria(std::optional<std::span<const double>> program, uint32_t channels);
// A channel, Criteria::kMean or Criteria::kLuma.
int readSource(Call& call);
// An image and its criteria. An async call keeps only the packed bits.
Foreground readForeground(Call& call);

// A standard connectivity or, in its place, offsets as x, y and z in turn.
struct Neighbours {
  uint32_t connectivity;
  std::optional<std::span<const int32_t>> triples;
  std::optional<Wrap> wrap;
};

std::vector<Offset> toOffsets(std::span<const int32_t> triples);
Neighbourhood toNeighbourhood(const Neighbours& neighbours);

struct JoinRule {
  Join::Kind kind;
  double tolerance;
};

// Without its values.
Join toJoin(JoinRule rule);

Spacing checkSpacing(Spacing spacing);

// An image and its count.
template <class Labels>
Labels readLabelImage(Call& call) {
  const ImageView image = call.image();
  require(image.channels == 1, "one label for each pixel");
  return {image.samples<uint32_t>(), image.shape, call.integer(static_cast<uint32_t>(image.shape.pixels()))};
}

}  // namespace islets::jobs
