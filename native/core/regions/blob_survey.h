#pragma once

// Finds out what a picture's objects are like, before any of them is outlined.

#include <optional>
#include <vector>

#include "core/regions/field.h"

namespace islets {

struct Blob {
  bool isBright;
  double diameter;
  double contrast;  // That of a disc or ball which would give the same response.
  std::array<double, 3> centre{};
};

// The round extrema of the difference of Gaussians over place and scale (Lowe, 2004) that noise of this
// deviation would not give.
std::vector<Blob> findBlobs(const Context& context, const Field& field, double noise);

// The direction and size that the blobs support most, among those allowed, and the usual contrast there.
std::optional<Blob> typicalBlob(std::span<const Blob> blobs, double side, std::optional<bool> isBright,
                                std::optional<double> diameter);

// A strong blob casts weaker ones of the opposite direction around it, which would outvote a lone object.
std::vector<Blob> withoutFlanks(std::span<const Blob> blobs);

// Noise that a camera or JPEG has smoothed, and the grain of a surface, give a crowd of blobs, as many dark
// as bright. If such a crowd would win the vote, this keeps only what stands well above it.
std::vector<Blob> withoutGrain(std::span<const Blob> blobs, double side);

}  // namespace islets
