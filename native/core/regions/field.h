#pragma once

#include <array>

#include "core/image/image.h"
#include "core/image/spacing.h"
#include "core/support/context.h"

namespace islets {

// Finite floats on a grid whose pixels have a size. A volume has more than one slice.
struct Field {
  static constexpr size_t kGrain = size_t{1} << 16;  // The pixels of one task.

  Shape shape;
  Spacing spacing;
  Scratch<float> values;

  Field(const Context& context, Shape shapeOfGrid, Spacing sizeOfPixel)
      : shape(shapeOfGrid), spacing(sizeOfPixel), values(context.scratch<float>(shape.pixels())) {}

  float& operator[](size_t pixel) const { return values[pixel]; }
  ImageView view() const { return ImageView::of(values.data(), shape); }
  size_t size() const { return values.size(); }
  size_t dimensions() const { return shape.isVolume ? 3 : 2; }
  std::array<uint32_t, 3> extents() const { return {shape.width, shape.height, shape.depth}; }
  std::array<size_t, 3> strides() const { return {1, shape.width, size_t{shape.width} * shape.height}; }

  // How many pixels a disc or ball of this diameter covers.
  double pixelsInBall(double diameter) const;
  // The share of white noise's deviation that a blur leaves.
  double noiseAfterBlur(double sigma) const;
};

// What stands above the ground, which is the field's opening by a box of this radius.
Field levelled(const Context& context, const Field& field, double radius);

// Every other pixel along the chosen axes.
Field halved(const Context& context, const Field& field, std::array<bool, 3> axes);

// The deviation of white noise, from the second differences along the quieter stretches of rows. Stretches
// that are constant, as padding and burnt-out parts are, say nothing about it.
double estimateNoise(const Context& context, const Field& field);

// Calls visit(pixel) for each of `count` pixels, on several threads, in a loop that can be vectorised.
template <class Visitor>
void forEachInParallel(const Context& context, size_t count, const Visitor& visit) {
  context.parallelRanges(count, Field::kGrain, [&](size_t begin, size_t end) {
    for (size_t pixel = begin; pixel < end; ++pixel) visit(pixel);
  });
}

}  // namespace islets
