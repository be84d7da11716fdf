#include "core/regions/missing.h"

#include <array>
#include <cmath>
#include <string>

#include "core/image/samples.h"
#include "core/support/bits.h"

namespace islets {

GreyImage readComplete(const Context& context, const Plane& plane, const std::optional<Foreground>& mask) {
  plane.check();
  const size_t pixels = plane.shape().pixels();
  std::array<double, kPixelBatch> values{};
  std::array<uint64_t, wordsFor(kPixelBatch)> inside{};
  inside.fill(kAllBits);
  for (size_t first = 0; plane.nodata && first < pixels; first += kPixelBatch) {
    context.throwIfCancelled();
    const size_t count = std::min(kPixelBatch, pixels - first);
    plane.readValues(context.kernel, first, {values.data(), count});
    if (mask) mask->pack(context.kernel, first, count, inside.data());
    for (size_t x = 0; x < count; ++x) {
      if (!std::isnan(values[x]) || (inside[x / kWordBits] >> x % kWordBits & 1) == 0) continue;
      throw InputError("ERR_ISLETS_INVALID_VALUE", "Expected image to have no NaN or nodata, but pixel " +
                                                       std::to_string(first + x) + " has");
    }
  }
  return Plane{plane.image, plane.source}.read(context);
}

}  // namespace islets
