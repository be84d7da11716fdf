#include "core/topology/peaks.h"

#include "core/image/value_range.h"
#include "core/topology/persistence.h"

namespace islets {

std::vector<Peak> findPeaks(const Context& context, const ImageView& image, uint32_t connectivity,
                            double minProminence) {
  const double least = valueRange(context, image).least;
  std::vector<Peak> peaks;
  for (const PersistencePair& pair :
       persistence(context, image, {.connectivity = connectivity, .minLifetime = minProminence})) {
    const double foot = std::max(pair.death, least);
    const double prominence = pair.birth == foot ? 0 : pair.birth - foot;  // Both may be infinite.
    if (prominence >= minProminence)
      peaks.push_back({static_cast<uint32_t>(pair.birthPixel), pair.birth, prominence});
  }
  return peaks;
}

}  // namespace islets
