#pragma once

#include <optional>

#include "core/image/image.h"
#include "core/support/context.h"

namespace islets {

// An image of one channel, with the memory that it needs, if any.
struct GreyImage {
  ImageView view;
  Scratch<std::byte> samples = {};
};

// One value for each pixel of an image.
struct Plane {
  ImageView image;
  // A channel, Criteria::kMean or Criteria::kLuma.
  int source = 0;
  // A pixel that holds this in every colour reads as NaN.
  std::optional<double> nodata = {};

  const Shape& shape() const { return image.shape; }
  // Doubles for a weighting, which is not rounded. Floats wide enough for the samples if there is `nodata`.
  // Otherwise the image's own.
  SampleType type() const;
  // Refuses a source that the image lacks.
  void check() const;
  // Fills `values` from pixel `first` on. The caller has checked the plane, and keeps within bounds.
  void readValues(const Kernel& kernel, size_t first, std::span<double> values) const;
  // Copies nothing if the image is this plane already.
  GreyImage read(const Context& context) const;
};

}  // namespace islets
