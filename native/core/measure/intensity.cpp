#include "core/measure/intensity.h"

#include <cmath>
#include <limits>

#include "core/image/samples.h"
#include "core/support/sort.h"

namespace islets::measure {
namespace {

constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

// Calls visit(part, samples) for the runs, cut into parts of bounded length that hold no missing sample.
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
      readChannel(image, intensity.channel, part.firstPixel(image.shape), values);
      for (uint32_t first = 0, end = 0; first < values.size(); first = end + 1) {
        end = intensity.skipsNaN ? first : part.length();
        while (end < values.size() && !std::isnan(values[end])) ++end;
        visit(Run{part.begin + first, part.begin + end, run.y, run.z}, values.subspan(first, end - first));
      }
    }
  }
}

}  // namespace

IntensitySummary summarise(const Context& context, const Intensity& intensity, Runs runs) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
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
  const bool hasRange = !hasNaN && pixels > 0;
  return {hasRange ? min : kNaN, hasRange ? max : kNaN, total, total / pixels, moments};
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

double median(const Context& context, const Intensity& intensity, Runs runs, std::vector<double>& buffer) {
  buffer.clear();
  buffer.reserve(areaAndBoxOf(runs).pixels);
  bool hasNaN = false;
  forEachPart(context, intensity, runs, [&](const Run&, std::span<const double> values) {
    for (const double value : values) hasNaN |= std::isnan(value);
    buffer.insert(buffer.end(), values.begin(), values.end());
  });
  if (hasNaN || buffer.empty()) return kNaN;
  const auto middle = buffer.begin() + static_cast<ptrdiff_t>(buffer.size() / 2);
  std::nth_element(buffer.begin(), middle, buffer.end(), cancellable(context, std::less<>()));
  if (buffer.size() % 2 == 1) return *middle;
  return *std::max_element(buffer.begin(), middle) / 2 + *middle / 2;
}

}  // namespace islets::measure
