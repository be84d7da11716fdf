#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/image/image.h"
#include "core/simd/kernel.h"

namespace islets {

// Which pixels count: a tree of tests on one pixel's samples.
class Criteria {
 public:
  // Shared with lib/image/criteria-program.ts, as is the layout of a program.
  enum class Operation : uint8_t { kNonZero, kAbove, kBelow, kBetween, kNearColor, kAllOf, kAnyOf, kNot };
  static constexpr int kMean = -1;
  static constexpr int kLuma = -2;
  static constexpr uint32_t kMostChannels = 4;

  // Some colour is neither zero nor NaN, and so is alpha, if there is one.
  Criteria();

  // Reads the tree in prefix order, five numbers a node, and checks it against the channel count:
  //   above, below: channel, bound     between: channel, low, high
  //   nearColor: r, g, b, distance     allOf, anyOf: number of children
  Criteria(std::span<const double> program, uint32_t channels);

  // One test of a channel, kMean or kLuma, in an image of `channels` channels.
  static Criteria above(double bound, int channel = 0, uint32_t channels = 1);
  static Criteria atLeast(double bound, int channel = 0, uint32_t channels = 1);
  static Criteria between(double least, double most, int channel = 0, uint32_t channels = 1);

  // Sets a bit for each of `count` pixels from `first` on that passes. The rest of the last word is cleared.
  void pack(const Kernel& kernel, const ImageView& image, size_t first, size_t count, uint64_t* words) const;

  struct Node {
    Operation operation = Operation::kNonZero;
    int channel = 0;
    double low = 0;  // The bounds are inclusive: above and below become between.
    double high = 0;
    std::array<double, 3> color{};
    std::vector<Node> children;
  };

 private:
  Node root_;
};

}  // namespace islets
