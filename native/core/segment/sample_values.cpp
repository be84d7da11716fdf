#include "core/segment/sample_values.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <string>

namespace islets {
namespace {

void refuseBeyond(const ImageView& image, double largest, const std::string& expected) {
  image.visit([&]<class T>(std::span<const T> samples) {
    if constexpr (std::is_floating_point_v<T>) {
      const auto fault = std::find_if(samples.begin(), samples.end(),
                                      [largest](T sample) { return !(std::abs(sample) <= largest); });
      if (fault == samples.end()) return;
      const auto pixel = static_cast<size_t>(fault - samples.begin()) / image.channels;
      const char* found = std::isnan(*fault) ? "NaN" : std::isinf(*fault) ? "infinite" : "beyond them";
      throw InputError("ERR_ISLETS_INVALID_VALUE", "Expected image to have " + expected + ", but pixel " +
                                                       std::to_string(pixel) + " is " + found);
    }
  });
}

}  // namespace

void readValues(const ImageView& image, size_t first, std::span<double> out, uint32_t channel) {
  image.visit([&, channels = size_t{image.channels}](auto samples) {
    const auto* source = samples.data() + first * channels + channel;
    for (size_t pixel = 0; pixel < out.size(); ++pixel) out[pixel] = source[pixel * channels];
  });
}

void forEachBatchOfValues(const Context& context, const ImageView& image, uint32_t channel, size_t begin,
                          size_t end, FunctionRef<void(size_t first, std::span<const double>)> visit) {
  std::array<double, 2048> buffer;
  for (size_t first = begin; first < end; first += buffer.size()) {
    context.throwIfCancelled();
    const std::span values(buffer.data(), std::min(buffer.size(), end - first));
    readValues(image, first, values, channel);
    visit(first, values);
  }
}

bool holdsIntegers(const ImageView& image) {
  return image.type != SampleType::kFloat32 && image.type != SampleType::kFloat64;
}

void refuseNaN(const ImageView& image) {
  refuseBeyond(image, std::numeric_limits<double>::infinity(), "no NaN");
}

void refuseNonFinite(const ImageView& image) {
  refuseBeyond(image, std::numeric_limits<double>::max(), "finite values");
}

void refuseBeyondFloat(const ImageView& image) {
  refuseBeyond(image, std::numeric_limits<float>::max(), "finite values from -3.4e38 to 3.4e38");
}

}  // namespace islets
