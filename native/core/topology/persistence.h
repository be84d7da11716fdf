#pragma once

#include <cstdint>
#include <vector>

#include "core/image/pixel_order.h"
#include "core/support/context.h"

namespace islets {

// A component or a hole: the thresholds at which it appears and vanishes, and the pixels that cause each.
struct PersistencePair {
  static constexpr int32_t kNever = -1;

  double birth;
  double death;
  int32_t birthPixel;
  int32_t deathPixel;
};

struct PersistenceOptions {
  Order order = Order::kDescending;  // In which pixels enter.
  uint32_t connectivity = 8;         // 4 or 8 for an image; 6, 18 or 26 for a volume.
  bool findsHoles = false;           // In place of components. 2D only.
  double minLifetime = 0;            // Inclusive.
};

// The exact diagram, by the elder rule (Edelsbrunner and Harer, 2010): of two components that merge, the one
// born later dies, and of two born at one value, the one later in raster order. The longest lives come first,
// and those of length zero are left out. The component that never dies has an infinite death, at pixel
// kNever.
std::vector<PersistencePair> persistence(const Context& context, const ImageView& image,
                                         const PersistenceOptions& options);

}  // namespace islets
