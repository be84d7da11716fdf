#include "core/paint/boxes.h"

#include <algorithm>
#include <vector>

#include "core/paint/colours.h"
#include "core/support/hash_index.h"

namespace islets {
namespace {

// The bounds are inclusive.
struct Box {
  uint32_t label;
  uint32_t left;
  uint32_t top;
  uint32_t right;
  uint32_t bottom;
};

std::vector<Box> findBoxes(const Context& context, const Canvas& canvas) {
  std::vector<Box> boxes;
  HashIndex places(context);
  for (uint32_t y = 0; y < canvas.height; ++y) {
    context.throwIfCancelled();
    const uint32_t* row = canvas.labels + y * canvas.width;
    for (uint32_t x = 0; x < canvas.width; ++x) {
      const uint32_t label = row[x];
      if (label == 0) continue;
      const uint32_t left = x;
      while (x + 1 < canvas.width && row[x + 1] == label) ++x;
      const size_t place = places.numberOf(label, [&](uint32_t known) { return boxes[known].label; });
      if (place == boxes.size()) boxes.push_back({label, left, y, x, y});
      Box& box = boxes[place];
      box = {label, std::min(box.left, left), box.top, std::max(box.right, x), y};
    }
  }
  return boxes;
}

}  // namespace

void drawBoxes(const Context& context, const Canvas& canvas) {
  for (const Box& box : findBoxes(context, canvas)) {
    context.throwIfCancelled();
    const Rgb colour = colourOfLabel(box.label);
    for (const size_t y : {box.top, box.bottom}) {
      for (size_t x = box.left; x <= box.right; ++x) canvas.set(y * canvas.width + x, colour);
    }
    for (size_t y = box.top; y <= box.bottom; ++y) {
      for (const size_t x : {box.left, box.right}) canvas.set(y * canvas.width + x, colour);
    }
  }
}

}  // namespace islets
