#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "core/image/foreground.h"
#include "core/image/image.h"
#include "core/support/context.h"

namespace islets {

// Writes 1 on the dark background of a grey image. Smooths the image, clusters its pixels around the peaks of
// their density (Rocha, Cappabianco and Falcão, 2009), and splits the clusters by their mean values. Without
// edges, it uses Canny's.
void background(const Context& context, const ImageView& image, const std::optional<Foreground>& edges,
                std::span<uint8_t> mask);

}  // namespace islets
