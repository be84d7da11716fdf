#include "core/label/neighbourhood.h"

#include <algorithm>
#include <cstdlib>
#include <tuple>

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
  const bool isPlanar = connectivity == 4 || connectivity == 8;
  require(isPlanar || connectivity == 6 || connectivity == 18 || connectivity == 26,
          "a standard connectivity");
  const int mostAxes = connectivity <= 6 ? 1 : connectivity <= 18 ? 2 : 3;
  Offset offsets[18];
  size_t count = 0;
  for (int32_t z = isPlanar ? 0 : -1; z <= 0; ++z) {
    for (int32_t y = -1; y <= (z < 0 ? 1 : 0); ++y) {
      for (int32_t x = -1; x <= 1; ++x) {
        if (x * x + y * y + z * z <= mostAxes) offsets[count++] = {x, y, z};
      }
    }
  }
  return Neighbourhood(std::span(offsets, count), wrap);
}

bool Neighbourhood::contains(Offset offset) const {
  return std::binary_search(steps_.begin(), steps_.end(), Step{backward(offset)}, stepComesAfter);
}

}  // namespace islets
