#include "core/measure/intensity.h"

#include <cmath>
#include <limits>

namespace islets::measure {
namespace {

// Calls visit(part, samples) for the runs, cut into parts of bounded length. Only the conversion to doubles
// is compiled for each element type.
template <class Visit>
void forEachPart(const Context& context, const Intensity& intensity, Runs runs, Visit visit) {
  constexpr uint32_t kLongestPart = 256;
  std::array<double, kLongestPart> buffer;
  const ImageView& image = intensity.image;
  for (const Run& run : runs) {
    for (Run part = run; part.begin < run.end; part.begin = part.end) {
      context.throwIfCancelled();
      part.end = std::min(run.end, part.begin + kLongestPart);
      const std::span<double> values(buffer.data(), part.length());
      const size_t first = part.firstPixel(image.shape) * image.channels + intensity.channel;
      image.visit([&](auto samples) {
        for (size_t i = 0; i < values.size(); ++i) values[i] = samples[first + i * image.channels];
      });
      visit(part, values);
    }
  }
}

}  // namespace

IntensitySummary summarise(const Context& context, const Intensity& intensity, Runs runs) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
  double min = kInfinity;
  double max = -kInfinity;
  double total = 0;
  double pixels = 0;
  bool hasNaN = false;
  std::array<double, 3> moments{};
  forEachPart(context, intensity, runs, [&](const Run& part, std::span<const double> values) {
    double sum = 0;
    double x = part.begin;
    for (const double value : values) {
      min = std::min(min, value);
      max = std::max(max, value);
      hasNaN |= std::isnan(value);
      sum += value;
      moments[0] += value * x++;
    }
    total += sum;
    pixels += part.length();
    moments[1] += sum * part.y;
    moments[2] += sum * part.z;
  });
  for (double& moment : moments) moment = total == 0 ? kNaN : moment / total;
  return {hasNaN ? kNaN : min, hasNaN ? kNaN : max, total / pixels, moments};
}

double standardDeviation(const Context& context, const Intensity& intensity, Runs runs, double mean) {
  double squares = 0;
  double pixels = 0;
  forEachPart(context, intensity, runs, [&](const Run& part, std::span<const double> values) {
    for (const double value : values) squares += (value - mean) * (value - mean);
    pixels += part.length();
  });
  return std::sqrt(squares / pixels);
}

}  // namespace islets::measure
