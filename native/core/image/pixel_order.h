#pragma once

// Lets an algorithm that only compares values be written once for every element type.
// Each function takes one channel, treats -0 as 0, and throws an InputError if the image holds NaN.

#include <cstdint>
#include <span>

#include "core/image/image.h"
#include "core/support/context.h"

namespace islets {

enum class Order : uint8_t { kAscending, kDescending };

// A number for each pixel: smaller if its value comes earlier, and equal for equal values. There may be gaps.
Scratch<uint32_t> pixelKeys(const Context& context, const ImageView& image, Order order = Order::kAscending);

struct PixelRanks {
  Scratch<uint32_t> ranks;
  uint32_t levels = 0;  // The number of distinct values.
};

// Keys with no gaps: from 0 to levels - 1.
PixelRanks rankPixels(const Context& context, const ImageView& image, Order order = Order::kAscending);

// The pixels' indices by value. Equal values stay in raster order.
Scratch<uint32_t> sortPixels(const Context& context, const ImageView& image, Order order = Order::kAscending);

// The indices of the keys from the smallest, by counting or radix sort. Equal keys keep their order.
Scratch<uint32_t> sortByKey(const Context& context, std::span<const uint32_t> keys);

}  // namespace islets
