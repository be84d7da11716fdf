#include "node/label_arguments.h"

#include <vector>

namespace islets::binding {

Criteria readCriteria(Call& call, uint32_t channels) {
  require(channels <= Criteria::kMostChannels, "at most four channels");
  return call.skipAbsent() ? Criteria() : Criteria(call.array<double>(), channels);
}

Foreground readForeground(Call& call) {
  const ImageView image = call.borrowImage();
  Foreground foreground(image, readCriteria(call, image.channels));
  if (call.isAsync()) foreground.snapshot(call.context());
  return foreground;
}

Neighbourhood readNeighbourhood(Call& call) {
  const auto readWrap = [&call] {
    const uint32_t axes = call.integer(7);
    return Wrap{(axes & 1) != 0, (axes & 2) != 0, (axes & 4) != 0};
  };
  const uint32_t connectivity = call.integer();
  if (connectivity != 0) return Neighbourhood::standard(connectivity, readWrap());

  const std::span<const int32_t> triples = call.array<int32_t>();
  require(triples.size() % 3 == 0, "offsets in threes");
  std::vector<Offset> offsets;
  for (size_t i = 0; i < triples.size(); i += 3)
    offsets.push_back({triples[i], triples[i + 1], triples[i + 2]});
  return Neighbourhood(offsets, readWrap());
}

Join readJoin(Call& call) {
  Join join;
  join.kind = call.choice(Join::Kind::kTolerance);
  if (join.kind == Join::Kind::kTolerance) join.tolerance = call.number();
  require(join.tolerance >= 0, "a tolerance of 0 or more");
  return join;
}

}  // namespace islets::binding
