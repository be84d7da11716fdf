#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/image/image.h"
#include "core/support/context.h"

namespace islets {

// An image reduced to the few pixels at which components can appear or merge, when pixels enter by key and
// then by index. A basin is a source, which enters before all its neighbours, and the pixels that lead to it.
struct Basins {
  // The basin of everything beyond the border. It has no source.
  static constexpr uint32_t kOutside = 0;

  // When `pixel` enters, the two basins are connected.
  struct Pass {
    uint32_t pixel;
    uint32_t first;
    uint32_t second;
  };

  std::vector<uint32_t> sources;  // Indexed by basin, in raster order.
  std::vector<Pass> passes;
};

// Whether the outermost pixels of a 2D image touch Basins::kOutside.
enum class Border : uint8_t { kClosed, kOpen };

Basins findBasins(const Context& context, std::span<const uint32_t> keys, Shape shape, uint32_t connectivity,
                  Border border);

}  // namespace islets
