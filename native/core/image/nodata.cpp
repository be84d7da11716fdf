#include "core/image/nodata.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "core/image/samples.h"

namespace islets {

void refuseNodata(const Context& context, const Plane& plane) {
  if (!plane.nodata) return;
  plane.check();
  std::array<double, kPixelBatch> batch;
  for (size_t first = 0; first < plane.shape().pixels(); first += kPixelBatch) {
    context.throwIfCancelled();
    const std::span values(batch.data(), std::min(kPixelBatch, plane.shape().pixels() - first));
    plane.readValues(context.kernel, first, values);
    const auto gap =
        std::find_if(values.begin(), values.end(), [](double value) { return std::isnan(value); });
    if (gap == values.end()) continue;
    const size_t pixel = first + static_cast<size_t>(gap - values.begin());
    throw InputError(
        "ERR_ISLETS_INVALID_VALUE",
        "Expected image to have a value everywhere, but pixel " + std::to_string(pixel) +
            " is NaN or nodata. To read nodata as a value, pass { ...image, nodata: undefined }");
  }
}

}  // namespace islets
