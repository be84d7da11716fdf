#include "core/segment/real_samples.h"

#include <algorithm>
#include <cmath>
#include <string>

namespace islets {

Scratch<double> realSamples(const Context& context, const ImageView& image, const char* name) {
  constexpr double kLargest = 1e70;
  Scratch<double> reals = context.scratch<double>(image.sampleCount());
  image.visit([&](auto samples) {
    std::transform(samples.begin(), samples.end(), reals.begin(), [](double sample) { return sample + 0.0; });
  });
  const double* bad =
      std::find_if_not(reals.begin(), reals.end(), [](double real) { return std::abs(real) <= kLargest; });
  if (bad == reals.end()) return reals;
  const std::string pixel = std::to_string((bad - reals.begin()) / image.channels);
  throw InputError("ERR_ISLETS_INVALID_VALUE", std::string("Expected ") + name +
                                                   " to hold numbers from -1e70 to 1e70, but pixel " + pixel +
                                                   (std::isnan(*bad) ? " is NaN" : " is beyond them"));
}

}  // namespace islets
