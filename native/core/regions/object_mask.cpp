#include "core/regions/object_mask.h"

#include <cmath>

#include "core/masks/binary_masks.h"
#include "core/regions/hills.h"
#include "core/regions/resample.h"

namespace islets {
namespace {

// Lengths, in diameters.
constexpr double kHaloBlur = 0.4;
constexpr double kLargestHole = 1;

// Shares of a hill's height.
constexpr double kHillPass = 0.8;
constexpr double kOutlineLevel = 0.3;
constexpr double kHighestOutline = 0.55;
// Height beyond the typical is mostly a highlight or a bright core, and only this share of it counts.
constexpr double kGlareShare = 0.25;
constexpr double kClutterLift = 2;
// Shares of the least contrast.
constexpr double kLowestOutline = 0.5;
constexpr double kFootOfHills = 0.35;
// Taking away some of the halo clears the gaps between close neighbours.
constexpr double kHaloShare = 0.5;

}  // namespace

Scratch<uint8_t> maskObjects(const Context& context, const Flattened& flat, Typical typical,
                             double minContrast) {
  const Hills hills =
      findHills(context, flat.coarse, static_cast<float>(kFootOfHills * minContrast), kHillPass);
  std::vector<float> levels;
  for (const float summit : hills.summits) {
    const double height = summit - (1 - kGlareShare) * std::max(0.0, summit - typical.contrast);
    const double level =
        std::min(kHighestOutline * summit, kOutlineLevel * height + kClutterLift * flat.clutter);
    levels.push_back(summit > minContrast ? static_cast<float>(std::max(level, kLowestOutline * minContrast))
                                          : HUGE_VALF);
  }

  const Field& field = flat.fine;
  const Field halo = blurred(context, field, kHaloBlur * typical.diameter);
  const Scratch<uint8_t> mask = context.scratch<uint8_t>(field.size());
  // Bytes may alias anything, so the loop gets its own copy of each pointer.
  forEachInParallel(
      context, mask.size(),
      [out = mask.data(), values = field.values.data(), halos = halo.values.data(),
       labels = hills.labels.data(), level = levels.data(),
       share = static_cast<float>(kHaloShare)](size_t pixel) {
        out[pixel] = values[pixel] + share * (values[pixel] - halos[pixel]) > level[labels[pixel]] ? 1 : 0;
      });
  Scratch<uint8_t> filled = context.scratch<uint8_t>(mask.size());
  fillHoles(context, Foreground(ImageView::of(mask.data(), field.shape)),
            Neighbourhood::standard(field.shape.isVolume ? 6 : 4),
            static_cast<uint32_t>(field.pixelsInBall(kLargestHole * typical.diameter)), filled.span());
  return filled;
}

}  // namespace islets
