#pragma once

#include "core/image/plane.h"
#include "core/support/context.h"

namespace islets {

// Throws an InputError that names the first pixel with no value, if the plane has `nodata`.
void refuseNodata(const Context& context, const Plane& plane);

}  // namespace islets
