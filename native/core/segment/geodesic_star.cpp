#include "core/segment/geodesic_star.h"

#include <cmath>
#include <vector>

#include "core/segment/flood.h"
#include "core/segment/heap_queue.h"
#include "core/segment/real_samples.h"

namespace islets {
namespace {

constexpr uint8_t kNoStep = UINT8_MAX;

template <class... Elements>
auto openSteps(const Lattice& lattice, const HeapQueue& queue, const Elements*... arrays) {
  const auto isOpen = [keys = queue.keys()](uint32_t cell) { return keys[cell] != HeapQueue::kFinal; };
  return stepsWhere(lattice, queue, isOpen, queue.keys(), arrays...);
}

class Star {
 public:
  Star(const Context& context, const StarProblem& problem)
      : context_(context),
        problem_(problem),
        lattice_(problem.image.shape, offsetsWithin(problem.image.shape, 2)),
        sites_(measureSites()),
        arrivals_(lattice_.spread(context, kNoStep, [](size_t) { return kNoStep; })) {}

  void findGeodesics() {
    std::vector<double> lengths;
    for (const Offset step : lattice_.offsets()) lengths.push_back(std::sqrt(squaredLength(step)));

    HeapQueue queue = newQueue();
    for (const uint32_t seed : problem_.object) queue.offer(lattice_.cellOf(seed), 0);
    flood(
        context_, lattice_, queue, openSteps(lattice_, queue, sites_.data(), arrivals_.data()),
        [&](const Arc<double>& arc) {
          return arc.key + toPowerBeta(weight(arc.from, arc.to) + 1) - 1 + lengths[arc.step];
        },
        [&](const Arc<double>& arc) { arrivals_[arc.to] = static_cast<uint8_t>(arc.step); });
  }

  // An arc along a geodesic costs less than any other, so an object pixel at once takes its way home, and a
  // background pixel all that lies behind it.
  void cut(std::span<uint8_t> mask) const {
    const Scratch<bool> isObject = lattice_.spread(context_, false, [](size_t) { return false; });
    HeapQueue queue = newQueue();
    for (const uint32_t seed : problem_.object) {
      isObject[lattice_.cellOf(seed)] = true;
      queue.offer(lattice_.cellOf(seed), 0);
    }
    for (const uint32_t seed : problem_.background) queue.offer(lattice_.cellOf(seed), 0);

    // In raster order, opposite steps are equally far from the two ends.
    const size_t lastStep = lattice_.steps().size() - 1;
    flood(
        context_, lattice_, queue, openSteps(lattice_, queue, sites_.data(), arrivals_.data()),
        [&](const Arc<double>& arc) {
          if (isObject[arc.from])
            return arrivals_[arc.from] == lastStep - arc.step ? 1 : weight(arc.from, arc.to) + 2;
          return arrivals_[arc.to] == arc.step ? 1 : weight(arc.to, arc.from) + 2;
        },
        [&](const Arc<double>& arc) { isObject[arc.to] = isObject[arc.from]; });
    lattice_.forEachPixel(context_, [&](size_t pixel, size_t cell) { mask[pixel] = isObject[cell] ? 1 : 0; });
  }

 private:
  struct Site {
    double value;
    double contrast;  // The sum of its differences from its neighbours.
  };

  Scratch<Site> measureSites() const {
    constexpr size_t kGrain = 1 << 14;
    const Scratch<double> values = realSamples(context_, problem_.image, "image");
    const Scratch<double> contrasts = context_.scratch<double>(values.size());
    context_.parallelRanges(values.size(), kGrain, [&](size_t begin, size_t end) {
      std::fill(contrasts.data() + begin, contrasts.data() + end, 0);
      forEachNeighbourRun(lattice_.shape(), lattice_.offsets(), begin, end,
                          [&](size_t pixel, size_t neighbour, size_t length) {
                            for (size_t x = 0; x < length; ++x)
                              contrasts[pixel + x] += std::abs(values[pixel + x] - values[neighbour + x]);
                          });
    });
    return lattice_.spread(context_, Site{}, [&](size_t pixel) {
      return Site{values[pixel], contrasts[pixel]};
    });
  }

  HeapQueue newQueue() const {
    return {context_,
            lattice_.spread(context_, HeapQueue::kFinal, [](size_t) { return HeapQueue::kUnreached; })};
  }

  double weight(uint32_t from, uint32_t to) const {
    const Site a = sites_[from];
    const Site b = sites_[to];
    const int fall = static_cast<int>(a.value > b.value) - static_cast<int>(a.value < b.value);
    return (a.contrast + b.contrast) * (1 + problem_.alpha * fall);
  }

  double toPowerBeta(double base) const {
    return problem_.beta == 0.5 ? std::sqrt(base) : std::pow(base, problem_.beta);
  }

  const Context& context_;
  const StarProblem& problem_;
  Lattice lattice_;
  Scratch<Site> sites_;
  Scratch<uint8_t> arrivals_;  // The last step of each cell's geodesic.
};

}  // namespace

void orientedGeodesicStar(const Context& context, const StarProblem& problem, std::span<uint8_t> mask) {
  require(problem.image.channels == 1, "one channel");
  require(std::abs(problem.alpha) <= 1 && problem.beta >= 0 && problem.beta <= 4, "alpha and beta in range");
  for (const auto seeds : {problem.object, problem.background}) {
    for (const uint32_t seed : seeds) require(seed < problem.image.shape.pixels(), "seeds inside the image");
  }
  Star star(context, problem);
  star.findGeodesics();
  star.cut(mask);
}

}  // namespace islets
