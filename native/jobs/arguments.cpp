#include "jobs/arguments.h"

#include <cmath>

namespace islets::jobs {

Criteria toCriteria(std::optional<std::span<const double>> program, uint32_t channels) {
  require(channels <= Criteria::kMostChannels, "at most four channels");
  return program ? Criteria(*program, channels) : Criteria();
}

int readSource(Call& call) {
  const double source = call.number();
  require(source >= Criteria::kLuma && source < Criteria::kMostChannels && source == std::floor(source),
          "a channel");
  return static_cast<int>(source);
}

Foreground readForeground(Call& call) {
  const ImageView image = call.borrowImage();
  const auto program = call.skipAbsent() ? std::nullopt : std::optional(call.array<double>());
  Foreground foreground(image, toCriteria(program, image.channels));
  if (call.isAsync()) foreground.snapshot(call.context());
  return foreground;
}

std::vector<Offset> toOffsets(std::span<const int32_t> triples) {
  require(triples.size() % 3 == 0, "offsets in threes");
  std::vector<Offset> offsets;
  for (size_t i = 0; i < triples.size(); i += 3)
    offsets.push_back({triples[i], triples[i + 1], triples[i + 2]});
  return offsets;
}

Neighbourhood toNeighbourhood(const Neighbours& neighbours) {
  const Wrap wrap = neighbours.wrap.value_or(Wrap{});
  if (neighbours.triples) return Neighbourhood(toOffsets(*neighbours.triples), wrap);
  return Neighbourhood::standard(neighbours.connectivity, wrap);
}

Join toJoin(JoinRule rule) {
  require(rule.tolerance >= 0, "a tolerance of 0 or more");
  return {rule.kind, rule.tolerance, {}};
}

Spacing checkSpacing(Spacing spacing) {
  for (const double side : {spacing.x, spacing.y, spacing.z})
    require(side > 0 && std::isfinite(side), "a positive spacing");
  return spacing;
}

}  // namespace islets::jobs
