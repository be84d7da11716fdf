#include "core/image/nodata.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "core/image/samples.h"
#include "core/support/bits.h"

namespace islets {

std::optional<size_t> firstMissingPixel(const Context& context, const Plane& plane,
                                        const std::optional<Foreground>& mask) {
  if (!plane.nodata) return std::nullopt;
  plane.check();
  const size_t pixels = plane.shape().pixels();
  std::array<double, kPixelBatch> values{};
  std::array<uint64_t, wordsFor(kPixelBatch)> inside{};
  inside.fill(kAllBits);
  for (size_t first = 0; first < pixels; first += kPixelBatch) {
    context.throwIfCancelled();
    const size_t count = std::min(kPixelBatch, pixels - first);
    plane.readValues(context.kernel, first, {values.data(), count});
    if (mask) mask->pack(context.kernel, first, count, inside.data());
    for (size_t x = 0; x < count; ++x) {
      if (std::isnan(values[x]) && (inside[x / kWordBits] >> x % kWordBits & 1) != 0) return first + x;
    }
  }
  return std::nullopt;
}

void refuseNodata(const Context& context, const Plane& plane) {
  const std::optional<size_t> pixel = firstMissingPixel(context, plane);
  if (!pixel) return;
  throw InputError("ERR_ISLETS_INVALID_VALUE",
                   "Expected image to have a value everywhere, but pixel " + std::to_string(*pixel) +
                       " is NaN or nodata. To read nodata as a value, pass { ...image, nodata: undefined }");
}

}  // namespace islets
