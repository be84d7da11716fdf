#include "core/regions/missing.h"

#include <string>

#include "core/image/nodata.h"

namespace islets {

void refuseMissing(const Context& context, const Plane& plane, const std::optional<Foreground>& mask) {
  plane.check();
  const std::optional<size_t> pixel = firstMissingPixel(context, plane, mask);
  if (!pixel) return;
  throw InputError("ERR_ISLETS_INVALID_VALUE",
                   "Expected image to have no NaN or nodata, but pixel " + std::to_string(*pixel) + " has");
}

GreyImage readComplete(const Context& context, const Plane& plane, const std::optional<Foreground>& mask) {
  refuseMissing(context, plane, mask);
  return Plane{plane.image, plane.source}.read(context);
}

}  // namespace islets
