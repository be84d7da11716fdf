#pragma once

#include <optional>

#include "core/image/foreground.h"
#include "core/image/plane.h"

namespace islets {

// For floods, which have no way round a missing pixel. Throws an InputError if one inside `mask` holds the
// plane's `nodata`.
void refuseMissing(const Context& context, const Plane& plane, const std::optional<Foreground>& mask = {});

// Likewise, and otherwise reads the plane in its own type.
GreyImage readComplete(const Context& context, const Plane& plane,
                       const std::optional<Foreground>& mask = {});

}  // namespace islets
