#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "core/image/image.h"
#include "core/image/spacing.h"
#include "core/support/context.h"

namespace islets {

// What is absent is decided from the picture. If it shows no blob, the last three may stay absent.
struct DetectSettings {
  std::optional<double> source = {};  // As a Plane's, or kColourDistance.
  std::optional<bool> isBright = {};
  bool split = true;
  std::optional<double> diameter = {};     // In the units of the spacing.
  std::optional<double> minContrast = {};  // In the units of the samples.
  std::optional<double> minArea = {};      // In pixels.
};

struct Picture {
  ImageView image;
  std::optional<double> nodata = {};
  Spacing spacing = {};
};

struct Detection {
  uint32_t count = 0;
  DetectSettings settings;  // They give the same labels again.
};

// Labels the compact objects of a picture, in order of their first pixels. docs/detect.md has the method.
Detection detectObjects(const Context& context, const Picture& picture, DetectSettings settings,
                        std::span<uint32_t> labels);

}  // namespace islets
