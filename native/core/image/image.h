#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#include "core/support/errors.h"

namespace islets {

inline constexpr size_t kMaxPixels = 0x7fffffff;

// A 2D image has depth 1 and is not a volume. The pixel count is at most kMaxPixels.
struct Shape {
  uint32_t width = 0;
  uint32_t height = 0;
  uint32_t depth = 1;
  bool isVolume = false;

  size_t rows() const { return size_t{height} * depth; }
  size_t pixels() const { return rows() * width; }
  size_t index(size_t x, size_t y, size_t z = 0) const { return x + width * (y + height * z); }
  bool operator==(const Shape&) const = default;
};

// A step from one pixel to another.
struct Offset {
  int32_t x = 0;
  int32_t y = 0;
  int32_t z = 0;

  bool operator==(const Offset&) const = default;
};

enum class SampleType : uint8_t { kUint8, kInt8, kUint16, kInt16, kUint32, kInt32, kFloat32, kFloat64 };

// The one place that turns an element type into a C++ type: calls visit(T{}).
template <class Visitor>
constexpr decltype(auto) visitSampleType(SampleType type, Visitor&& visit) {
  switch (type) {
    case SampleType::kUint8: return visit(uint8_t{});
    case SampleType::kInt8: return visit(int8_t{});
    case SampleType::kUint16: return visit(uint16_t{});
    case SampleType::kInt16: return visit(int16_t{});
    case SampleType::kUint32: return visit(uint32_t{});
    case SampleType::kInt32: return visit(int32_t{});
    case SampleType::kFloat32: return visit(float{});
    default: return visit(double{});
  }
}

template <class T>
consteval SampleType sampleTypeOf() {
  static_assert(std::is_floating_point_v<T> || sizeof(T) <= sizeof(uint32_t));
  auto type = SampleType::kUint8;
  while (type != SampleType::kFloat64 &&
         !visitSampleType(type, []<class Candidate>(Candidate) { return std::is_same_v<Candidate, T>; })) {
    type = static_cast<SampleType>(static_cast<int>(type) + 1);
  }
  return type;
}

constexpr size_t sampleSize(SampleType type) {
  return visitSampleType(type, [](auto sample) { return sizeof sample; });
}

// Interleaved samples that somebody else owns.
struct ImageView {
  const void* data = nullptr;
  SampleType type = SampleType::kUint8;
  Shape shape;
  uint32_t channels = 1;

  template <class T>
  static ImageView of(const T* samples, Shape shape, uint32_t channels = 1) {
    return {samples, sampleTypeOf<T>(), shape, channels};
  }

  size_t sampleCount() const { return shape.pixels() * channels; }
  size_t pixelSize() const { return sampleSize(type) * channels; }

  template <class T>
  std::span<const T> samples() const {
    require(type == sampleTypeOf<T>(), "an image of another element type");
    return {static_cast<const T*>(data), sampleCount()};
  }

  // Calls visitor(std::span<const T>) with the samples in their own type.
  template <class Visitor>
  decltype(auto) visit(Visitor&& visitor) const {
    return visitSampleType(type, [&]<class T>(T) { return visitor(samples<T>()); });
  }
};

}  // namespace islets
