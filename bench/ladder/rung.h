#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/simd/kernel.h"

namespace ladder {

struct Bitmap {
  uint32_t width = 0;
  uint32_t height = 0;
  std::vector<uint8_t> pixels;
};

struct Box {
  uint32_t area = 0;
  uint32_t minX = UINT32_MAX;
  uint32_t minY = UINT32_MAX;
  uint32_t maxX = 0;
  uint32_t maxY = 0;
};

// One way to label a bitmap, 8-connected. Each run frees the last result and allocates another.
class Rung {
 public:
  virtual ~Rung() = default;

  virtual void run(const Bitmap& bitmap) = 0;

  virtual std::span<const uint32_t> labels() const = 0;
  // Indexed by label.
  virtual std::vector<Box> boxes() const = 0;
};

std::unique_ptr<Rung> hashedRung();
std::unique_ptr<Rung> flatRung();
std::unique_ptr<Rung> engineRung(const islets::Kernel& kernel, unsigned threads, bool withStats);
// Reads the bytes and writes as many labels, into the same array each time, but connects nothing.
std::unique_ptr<Rung> floorRung(const islets::Kernel& kernel);

}  // namespace ladder
