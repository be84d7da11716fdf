#include <memory>

#include "core/topology/convex_layers.h"
#include "core/topology/peaks.h"
#include "core/topology/persistence.h"
#include "core/topology/trajectories.h"
#include "node/job.h"

namespace islets::binding {
namespace {

constexpr uint32_t kMostSteps = 65536;

// Hands a list of structs to JavaScript, one member at a time.
template <class Row>
class Columns {
 public:
  Columns(Result& result, std::vector<Row> rows)
      : result_(result), rows_(std::make_shared<const std::vector<Row>>(std::move(rows))) {}

  template <class Read>
  void set(const char* name, Read read) const {
    using T = std::remove_cvref_t<std::invoke_result_t<Read, const Row&>>;
    result_.setArray<T>(name, rows_->size(), [rows = rows_, read](std::span<T> out) {
      for (size_t row = 0; row < out.size(); ++row) out[row] = std::invoke(read, (*rows)[row]);
    });
  }

 private:
  Result& result_;
  std::shared_ptr<const std::vector<Row>> rows_;
};

Work preparePersistence(Call& call) {
  const ImageView image = call.image();
  const PersistenceOptions options{call.choice(Order::kDescending), call.integer(), call.flag(),
                                   call.number()};
  return [=](const Context& context, Result& result) {
    const ValueRange range = valueRange(context, image);
    result.setNumber("extreme", options.order == Order::kAscending ? range.most : range.least);
    const Columns<PersistencePair> pairs(result, persistence(context, image, options));
    pairs.set("birth", &PersistencePair::birth);
    pairs.set("death", &PersistencePair::death);
    pairs.set("birthIndex", &PersistencePair::birthPixel);
    pairs.set("deathIndex", &PersistencePair::deathPixel);
  };
}

Work preparePeaks(Call& call) {
  const ImageView image = call.image();
  const uint32_t connectivity = call.integer();
  const double minProminence = call.number();
  return [=](const Context& context, Result& result) {
    const Columns<Peak> peaks(result, findPeaks(context, image, connectivity, minProminence));
    peaks.set("index", &Peak::index);
    peaks.set("value", &Peak::value);
    peaks.set("prominence", &Peak::prominence);
  };
}

Work prepareThresholds(Call& call) {
  const ImageView image = call.image();
  const uint32_t steps = call.integer(kMostSteps);
  return [=](const Context& context, Result& result) {
    result.setArray("thresholds", evenThresholds(context, image, steps));
  };
}

Work prepareTrajectories(Call& call) {
  const ImageView image = call.image();
  const uint32_t steps = call.integer(kMostSteps);
  const TrajectoryOptions options{call.integer(), call.flag(), call.integer(kMaxPixels)};
  const auto labels = call.output<uint32_t>("labels", image.shape.pixels(), Fill::kNothing);
  return [=](const Context& context, Result& result) {
    std::vector<double> thresholds = evenThresholds(context, image, steps);
    Trajectories found = followObjects(context, image, thresholds, options, labels);
    result.setArray("thresholds", std::move(thresholds));
    result.setNumber("count", found.count);
    const Columns<ObjectState> states(result, std::move(found.states));
    states.set("trajectory", &ObjectState::trajectory);
    states.set("step", &ObjectState::step);
    states.set("label", &ObjectState::label);
    states.set("area", &ObjectState::area);
    states.set("max", &ObjectState::highest);
    constexpr const char* kStarts[] = {"left", "top", "front"};
    constexpr const char* kSides[] = {"width", "height", "depth"};
    for (size_t axis = 0; axis < (image.shape.isVolume ? 3U : 2U); ++axis) {
      states.set(kStarts[axis], [axis](const ObjectState& state) { return state.min[axis]; });
      states.set(kSides[axis],
                 [axis](const ObjectState& state) { return state.max[axis] - state.min[axis] + 1; });
    }
  };
}

Work prepareConvexLayers(Call& call) {
  const auto x = call.array<double>();
  const auto y = call.array<double>();
  const uint32_t wanted = call.integer();
  return [=](const Context& context, Result& result) {
    ConvexLayers layers = convexLayers(context, x, y, wanted);
    result.setArray("corners", std::move(layers.corners));
    result.setArray("ends", std::move(layers.ends));
  };
}

constexpr JobType kJobs[] = {
    {"persistence", preparePersistence},   {"peaks", preparePeaks},
    {"evenThresholds", prepareThresholds}, {"trajectories", prepareTrajectories},
    {"convexLayers", prepareConvexLayers},
};

}  // namespace

std::span<const JobType> topologyJobs() { return kJobs; }

}  // namespace islets::binding
