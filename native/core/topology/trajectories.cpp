#include "core/topology/trajectories.h"

#include <cmath>
#include <cstring>
#include <limits>
#include <string>
#include <tuple>

#include "core/image/pixel_order.h"
#include "core/image/value_range.h"
#include "core/label/label.h"
#include "core/topology/peaks.h"

namespace islets {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr uint32_t kNone = UINT32_MAX;

// Every component holds a peak, and its highest value is a peak's. So peaks alone tell what lies inside what.
class Tracker {
 public:
  Tracker(const Context& context, const ImageView& image, const TrajectoryOptions& options)
      : context_(context), image_(image), options_(options) {
    for (const Peak& peak : findPeaks(context, image, options.connectivity))
      markers_.push_back({peak.index, kNone, peak.value});
  }

  void addStep(uint32_t step, double threshold, std::span<uint32_t> labels) {
    const Problem problem{Foreground(image_, Criteria::atLeast(threshold)),
                          Neighbourhood::standard(options_.connectivity)};
    const Components found = label(context_, problem, {.labels = labels.data(), .totals = true});

    const size_t first = states_.size();
    if (first + found.count > options_.mostStates) {
      throw InputError("ERR_ISLETS_TOO_LARGE",
                       "Expected at most " + std::to_string(options_.mostStates) +
                           " states, which is all that fit in memory. Use fewer steps");
    }
    for (uint32_t id = 1; id <= found.count; ++id) {
      const Totals& totals = found.totals[id];
      states_.push_back({kNone, step, id, totals.area, totals.min, totals.max, -kInfinity});
    }
    const std::span<ObjectState> objects = std::span(states_).subspan(first);

    std::erase_if(markers_, [&](const Marker& marker) { return marker.value < threshold; });
    for (const Marker& marker : markers_) {
      ObjectState& object = objects[labels[marker.pixel] - 1];
      object.highest = std::max(object.highest, marker.value);
      object.trajectory = marker.trajectory;
    }
    chooseHeirs(first);
    for (Marker& marker : markers_) marker.trajectory = objects[labels[marker.pixel] - 1].trajectory;
  }

  Trajectories finish() && {
    std::sort(openings_.begin(), openings_.end(), [&](uint32_t first, uint32_t second) {
      const ObjectState& a = states_[first];
      const ObjectState& b = states_[second];
      return std::tie(a.highest, a.area, a.label, b.step) > std::tie(b.highest, b.area, b.label, a.step);
    });
    std::vector<uint32_t> places(openings_.size());
    for (uint32_t place = 0; place < places.size(); ++place)
      places[states_[openings_[place]].trajectory] = place;
    for (ObjectState& state : states_) state.trajectory = places[state.trajectory];
    return {static_cast<uint32_t>(places.size()), std::move(states_)};
  }

 private:
  struct Marker {
    uint32_t pixel;
    uint32_t trajectory;
    double value;
  };

  // The states from `first` on each name the trajectory that they lie in. One keeps it; the others open new
  // ones.
  void chooseHeirs(size_t first) {
    for (auto state = static_cast<uint32_t>(first); state < states_.size(); ++state) {
      const ObjectState& part = states_[state];
      if (part.trajectory == kNone) continue;
      const ObjectState& heir = states_[latest_[part.trajectory]];
      if (heir.step < part.step || std::tie(part.highest, part.area) > std::tie(heir.highest, heir.area))
        latest_[part.trajectory] = state;
    }
    for (auto state = static_cast<uint32_t>(first); state < states_.size(); ++state) {
      uint32_t& trajectory = states_[state].trajectory;
      if (trajectory != kNone && latest_[trajectory] == state) continue;
      trajectory = static_cast<uint32_t>(openings_.size());
      openings_.push_back(state);
      latest_.push_back(state);
    }
  }

  const Context& context_;
  ImageView image_;
  TrajectoryOptions options_;
  std::vector<Marker> markers_;
  std::vector<ObjectState> states_;
  std::vector<uint32_t> openings_;  // Each trajectory's first state.
  std::vector<uint32_t> latest_;    // And its last so far.
};

Trajectories followAll(const Context& context, const ImageView& image, std::span<const double> thresholds,
                       const TrajectoryOptions& options, std::span<uint32_t> labels) {
  Tracker tracker(context, image, options);
  for (uint32_t step = 0; step < thresholds.size(); ++step) {
    context.throwIfCancelled();
    tracker.addStep(step, thresholds[step], labels);
  }
  return std::move(tracker).finish();
}

// No value is below the first threshold, so the border is left out by cropping it off.
Trajectories followInsideBorder(const Context& context, const ImageView& image,
                                std::span<const double> thresholds, const TrajectoryOptions& options,
                                std::span<uint32_t> labels) {
  std::fill(labels.begin(), labels.end(), 0U);
  const Shape& outer = image.shape;
  const std::array<uint32_t, 3> margin{1, 1, outer.depth > 1 ? 1U : 0U};
  if (outer.width <= 2 || outer.height <= 2 || outer.depth <= 2 * margin[2]) return {};
  const Shape inner{outer.width - 2, outer.height - 2, outer.depth - 2 * margin[2], outer.isVolume};
  const auto startInOuter = [&](size_t row) {
    return outer.index(1, row % inner.height + 1, row / inner.height + margin[2]);
  };

  const size_t size = image.pixelSize();
  auto cropped = context.scratch<std::byte>(inner.pixels() * size);
  for (size_t row = 0; row < inner.rows(); ++row) {
    std::memcpy(&cropped[row * inner.width * size],
                static_cast<const std::byte*>(image.data) + startInOuter(row) * size, inner.width * size);
  }
  auto innerLabels = context.scratch<uint32_t>(inner.pixels());
  Trajectories found =
      followAll(context, {cropped.data(), image.type, inner}, thresholds, options, innerLabels.span());

  for (size_t row = 0; row < inner.rows(); ++row)
    std::copy_n(&innerLabels[row * inner.width], inner.width, &labels[startInOuter(row)]);
  for (ObjectState& state : found.states) {
    for (size_t axis = 0; axis < margin.size(); ++axis) {
      state.min[axis] += margin[axis];
      state.max[axis] += margin[axis];
    }
  }
  return found;
}

double wholePart(double range, uint32_t step, uint32_t lastStep) {
  const uint64_t whole = static_cast<uint64_t>(range) * step / lastStep;
  return static_cast<double>(whole);
}

// The range itself may overflow.
double partWay(double least, double most, uint32_t step, uint32_t lastStep) {
  const double scaled = (most - least) * step;
  if (std::isfinite(scaled)) return std::min(most, least + scaled / lastStep);
  const double halfWay = (most / 2 - least / 2) / lastStep * step;
  return std::min(most, least + halfWay + halfWay);
}

}  // namespace

std::vector<double> evenThresholds(const Context& context, const ImageView& image, uint32_t steps) {
  require(steps > 0, "at least one step");
  const auto [least, most] = valueRange(context, image);
  require(std::isfinite(least) && std::isfinite(most),
          "finite pixels to space thresholds over, but one is infinite");
  const bool isFloat = image.type == SampleType::kFloat32 || image.type == SampleType::kFloat64;
  std::vector<double> thresholds(steps, most);
  thresholds[0] = least;
  for (uint32_t step = 1; step + 1 < steps; ++step) {
    thresholds[step] =
        isFloat ? partWay(least, most, step, steps - 1) : least + wholePart(most - least, step, steps - 1);
  }
  return thresholds;
}

Trajectories followObjects(const Context& context, const ImageView& image, std::span<const double> thresholds,
                           const TrajectoryOptions& options, std::span<uint32_t> labels) {
  require(image.channels == 1 && labels.size() == image.shape.pixels(),
          "one value and one label for each pixel");
  return (options.clearsBorder ? followInsideBorder : followAll)(context, image, thresholds, options, labels);
}

}  // namespace islets
