#pragma once

// The one-dimensional pass of an exact distance transform: for each x on a line, the i with the least
// heights[i] + weight * (x - i)². It is linear in the length, however far away that i is.

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>

#include "core/support/context.h"

namespace islets {

class LowerEnvelope {
 public:
  struct Parabola {
    double x;
    double height;
  };

  LowerEnvelope(const Context& context, size_t length, double weight)
      : weight_(weight),
        parabolas_(context.scratch<Parabola>(length)),
        takers_(context.scratch<uint32_t>(length + 1)) {}

  // Calls visit(x, the lowest parabola there) for each x from `begin` to `end`, of the parabolas in that
  // range. If all their heights are infinite, it calls nothing and returns false.
  template <class Visit>
  bool follow(const double* heights, uint32_t begin, uint32_t end, Visit visit) const {
    const std::span<const Parabola> envelope = find(heights, begin, end);
    if (envelope.empty()) return false;

    // Marking where each parabola takes over spares the last loop a branch that it would often mispredict.
    const double weight = weight_;
    uint32_t* takers = takers_.data();
    std::fill(takers + begin, takers + end, 0);
    for (uint32_t taker = 1; taker < envelope.size(); ++taker) {
      const Parabola left = envelope[taker - 1];
      const Parabola right = envelope[taker];
      const double crossing =
          ((right.height - left.height) / (weight * (right.x - left.x)) + left.x + right.x) / 2;
      takers[static_cast<uint32_t>(std::clamp<double>(crossing + 1, begin, end))] = taker;
    }
    uint32_t current = 0;
    for (uint32_t x = begin; x < end; ++x) {
      current = std::max(current, takers[x]);
      visit(x, envelope[current]);
    }
    return true;
  }

 private:
  // The parabolas that are lowest somewhere, left to right, by the test of Maurer, Qi and Raghavan (2003).
  std::span<const Parabola> find(const double* heights, uint32_t begin, uint32_t end) const {
    const auto isHidden = [weight = weight_](Parabola left, Parabola middle, Parabola right) {
      const double before = middle.x - left.x;
      const double after = right.x - middle.x;
      return (middle.height - left.height) * after + (middle.height - right.height) * before >=
             weight * before * after * (before + after);
    };
    Parabola* kept = parabolas_.data();
    size_t count = 0;
    for (uint32_t x = begin; x < end; ++x) {
      const Parabola next{static_cast<double>(x), heights[x]};
      if (next.height == std::numeric_limits<double>::infinity()) continue;
      while (count >= 2 && isHidden(kept[count - 2], kept[count - 1], next)) --count;
      kept[count++] = next;
    }
    return {kept, count};
  }

  double weight_;
  Scratch<Parabola> parabolas_;
  Scratch<uint32_t> takers_;
};

}  // namespace islets
