#include "core/grid/neighbourhood.h"

#include <algorithm>
#include <cstdlib>
#include <tuple>

#include "core/grid/offsets.h"

namespace islets {
namespace {

bool comesAfter(Offset a, Offset b) { return std::tie(a.z, a.y, a.x) > std::tie(b.z, b.y, b.x); }

bool stepComesAfter(const Neighbourhood::Step& a, const Neighbourhood::Step& b) {
  return comesAfter(a.offset, b.offset);
}

Offset backward(Offset offset) {
  return comesAfter(offset, {}) ? Offset{-offset.x, -offset.y, -offset.z} : offset;
}

int32_t nearer(int32_t distance) { return distance < 0 ? distance + 1 : distance - 1; }

}  // namespace

Neighbourhood::Neighbourhood(std::span<const Offset> offsets, Wrap wrap) : wrap_(wrap) {
  steps_.reserve(offsets.size());
  for (const Offset offset : offsets) {
    const auto [x, y, z] = offset;
    require(std::min({x, y, z}) >= -kLongestReach && std::max({x, y, z}) <= kLongestReach, "shorter offsets");
    if (offset == Offset{}) continue;
    steps_.push_back({backward(offset)});
    reach_ = {std::max(reach_.x, std::abs(x)), std::max(reach_.y, std::abs(y)),
              std::max(reach_.z, std::abs(z))};
  }
  std::sort(steps_.begin(), steps_.end(), stepComesAfter);
  const auto isRepeat = [](const Step& a, const Step& b) { return a.offset == b.offset; };
  steps_.erase(std::unique(steps_.begin(), steps_.end(), isRepeat), steps_.end());
  for (Step& step : steps_) {
    const auto [x, y, z] = step.offset;
    step.hasNearerTwin = {x != 0 && contains({nearer(x), y, z}), y != 0 && contains({x, nearer(y), z}),
                          z != 0 && contains({x, y, nearer(z)})};
  }
}

Neighbourhood Neighbourhood::standard(uint32_t connectivity, Wrap wrap) {
  const bool isPlanar = isImageConnectivity(connectivity);
  require(isPlanar || isVolumeConnectivity(connectivity), "a standard connectivity");
  constexpr size_t kBeforeCentre = kBlockOffsets.size() / 2;
  Offset offsets[kBeforeCentre];
  size_t count = 0;
  for (const Offset offset : std::span(kBlockOffsets).first(kBeforeCentre)) {
    if (squaredLength(offset) <= squaredReachOf(connectivity) && (!isPlanar || offset.z == 0))
      offsets[count++] = offset;
  }
  return Neighbourhood(std::span(offsets, count), wrap);
}

bool Neighbourhood::contains(Offset offset) const {
  return std::binary_search(steps_.begin(), steps_.end(), Step{backward(offset)}, stepComesAfter);
}

}  // namespace islets
