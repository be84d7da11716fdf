#pragma once

// Picking pixels out of a label image.

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/support/context.h"
#include "core/support/image.h"

namespace islets {

// For a label image that holds more than its `count`: its owner has written to it.
[[noreturn]] void throwUnknownLabel(uint32_t label, size_t count);

// out[i] = newLabels[labels[i]].
void relabel(const Context& context, std::span<const uint32_t> labels, std::span<const uint32_t> newLabels,
             std::span<uint32_t> out);

// out[i] = 1 where labels[i] is not 0.
void maskOfLabels(std::span<const uint32_t> labels, std::span<uint8_t> out);

// One label's pixels inside a box. The constructor checks that the box lies in the image.
class Cutout {
 public:
  Cutout(const ImageView& labels, uint32_t label, std::array<uint32_t, 3> corner, Shape box);

  size_t boxPixels() const { return box_.pixels(); }
  std::vector<uint32_t> indices() const;
  // These two write a box-sized image, which must start out zeroed.
  void mask(std::span<uint8_t> out) const;
  void crop(const ImageView& image, std::span<std::byte> out) const;

 private:
  template <class Visit>
  void forEachPixel(Visit visit) const;

  std::span<const uint32_t> labels_;
  Shape shape_;
  uint32_t label_;
  std::array<uint32_t, 3> corner_;
  Shape box_;
};

}  // namespace islets
