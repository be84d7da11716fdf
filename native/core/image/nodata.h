#pragma once

#include <optional>

#include "core/image/foreground.h"
#include "core/image/plane.h"
#include "core/support/context.h"

namespace islets {

// The first pixel inside `mask` with no value. Only a plane that has `nodata` is searched.
std::optional<size_t> firstMissingPixel(const Context& context, const Plane& plane,
                                        const std::optional<Foreground>& mask = {});

// Throws an InputError that names the first pixel with no value, if the plane has `nodata`.
void refuseNodata(const Context& context, const Plane& plane);

}  // namespace islets
