// The classic two-pass labeller. The two lowest rungs share it, and differ only in their containers.
#pragma once

#include <algorithm>
#include <cstddef>

#include "rung.h"

namespace ladder {

// Union-find over a map or an array from labels to their parents.
template <class Parents>
class Equivalences {
 public:
  uint32_t add() {
    ++count_;
    if constexpr (requires { parents_.resize(count_); }) parents_.resize(size_t{count_} + 1);
    return parents_[count_] = count_;
  }

  uint32_t find(uint32_t label) {
    while (parents_[label] != label) label = parents_[label] = parents_[parents_[label]];
    return label;
  }

  void unite(uint32_t a, uint32_t b) {
    a = find(a);
    b = find(b);
    parents_[std::max(a, b)] = std::min(a, b);
  }

  uint32_t count() const { return count_; }

 private:
  Parents parents_;
  uint32_t count_ = 0;
};

// Gives each pixel the label of an earlier neighbour, or a new one, and notes which labels touch.
template <class Parents>
std::vector<uint32_t> firstPass(const Bitmap& bitmap, Equivalences<Parents>& equivalences) {
  std::vector<uint32_t> labels(bitmap.pixels.size());
  const size_t width = bitmap.width;
  for (size_t y = 0, index = 0; y < bitmap.height; ++y) {
    for (size_t x = 0; x < width; ++x, ++index) {
      if (bitmap.pixels[index] == 0) continue;
      uint32_t label = x > 0 ? labels[index - 1] : 0;
      const auto meet = [&](uint32_t other) {
        if (other == 0 || other == label) return;
        if (label != 0) equivalences.unite(label, other);
        label = other;
      };
      if (y > 0) {
        if (x > 0) meet(labels[index - width - 1]);
        meet(labels[index - width]);
        if (x + 1 < width) meet(labels[index - width + 1]);
      }
      labels[index] = label != 0 ? label : equivalences.add();
    }
  }
  return labels;
}

// Replaces each label by its root, and calls visit(label, x, y) for each foreground pixel.
template <class Parents, class Visit>
void secondPass(const Bitmap& bitmap, Equivalences<Parents>& equivalences, std::span<uint32_t> labels,
                Visit visit) {
  size_t index = 0;
  for (uint32_t y = 0; y < bitmap.height; ++y) {
    for (uint32_t x = 0; x < bitmap.width; ++x, ++index) {
      if (labels[index] == 0) continue;
      labels[index] = equivalences.find(labels[index]);
      visit(labels[index], x, y);
    }
  }
}

}  // namespace ladder
