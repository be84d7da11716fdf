#pragma once

#include <cstdint>

namespace islets {

// A grey level from red, green and blue. The weights are whole, so that whole samples have an exact sum.
struct GreyWeights {
  int32_t red, green, blue, total;

  template <class Sum, class T>
  constexpr Sum sum(const T* pixel) const {
    return Sum(red) * pixel[0] + Sum(green) * pixel[1] + Sum(blue) * pixel[2];
  }

  template <class T>
  constexpr double greyOf(const T* pixel) const {
    return sum<double>(pixel) / total;
  }
};

inline constexpr GreyWeights kLumaWeights{299, 587, 114, 1000};  // ITU-R BT.601.
inline constexpr GreyWeights kMeanWeights{1, 1, 1, 3};

}  // namespace islets
