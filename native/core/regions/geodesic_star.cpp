#include "core/regions/geodesic_star.h"

#include <cmath>
#include <vector>

#include "core/grid/sweep.h"
#include "core/image/samples.h"
#include "core/image/value_range.h"
#include "core/regions/flood.h"
#include "core/regions/small_step_queues.h"

namespace islets {
namespace {

constexpr uint8_t kNoStep = UINT8_MAX;

template <class Queue, class... Elements>
auto openSteps(const Lattice& lattice, const Queue& queue, const Elements*... arrays) {
  const auto isOpen = [keys = queue.keys()](uint32_t cell) { return keys[cell] != HeapQueue::kFinal; };
  return stepsWhere(lattice, queue, isOpen, queue.keys(), arrays...);
}

// `Real` holds a sample, and the sum of its differences from its neighbours, exactly.
template <class Real>
class Star {
 public:
  Star(const Context& context, const StarProblem& problem)
      : context_(context),
        problem_(problem),
        lattice_(problem.image.shape, offsetsWithin(problem.image.shape, 2)),
        sites_(measureSites()),
        arrivals_(lattice_.spread(context, kNoStep, [](size_t) { return kNoStep; })) {}

  void findGeodesics() {
    constexpr double kLongestDialStep = 1 << 13;
    const double longestStep = toPowerBeta(heaviestWeight() + 1) + 2;
    if (longestStep < kLongestDialStep) return findGeodesics(DialQueue(newKeys(), longestStep));
    findGeodesics(HeapQueue(context_, newKeys()));
  }

  void cut(std::span<uint8_t> mask) const {
    const double mostStairs = std::max(65536.0, static_cast<double>(mask.size()) / 4);
    const double highest = heaviestWeight() + 2;
    for (double scale = 1; holdsIntegers(problem_.image) && highest * scale < mostStairs; scale *= 2) {
      if (problem_.alpha * scale == std::round(problem_.alpha * scale))
        return cut(StairQueue(newKeys(), highest, scale), mask);
    }
    cut(HeapQueue(context_, newKeys()), mask);
  }

 private:
  template <class Queue>
  void findGeodesics(Queue queue) {
    std::vector<double> lengths;
    for (const Offset step : lattice_.offsets()) lengths.push_back(std::sqrt(squaredLength(step)));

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
  template <class Queue>
  void cut(Queue queue, std::span<uint8_t> mask) const {
    const Scratch<bool> isObject = lattice_.spread(context_, false, [](size_t) { return false; });
    for (const uint32_t seed : problem_.object) {
      isObject[lattice_.cellOf(seed)] = true;
      queue.offer(lattice_.cellOf(seed), 0);
    }
    for (const uint32_t seed : problem_.background) queue.offer(lattice_.cellOf(seed), 0);

    // In raster order, opposite steps are equally far from the two ends.
    const size_t lastStep = lattice_.steps().size() - 1;
    flood(
        context_, lattice_, queue,
        openSteps(lattice_, queue, sites_.data(), arrivals_.data(), isObject.data()),
        [&](const Arc<double>& arc) {
          if (isObject[arc.from])
            return arrivals_[arc.from] == lastStep - arc.step ? 1 : weight(arc.from, arc.to) + 2;
          return arrivals_[arc.to] == arc.step ? 1 : weight(arc.to, arc.from) + 2;
        },
        [&](const Arc<double>& arc) { isObject[arc.to] = isObject[arc.from]; });
    lattice_.forEachPixel(context_, [&](size_t pixel, size_t cell) { mask[pixel] = isObject[cell] ? 1 : 0; });
  }

  struct Site {
    Real value;
    Real contrast;  // The sum of its differences from its neighbours.
  };

  Scratch<Site> measureSites() const {
    constexpr size_t kGrain = 1 << 14;
    refuseHuge(problem_.image);
    const Scratch<double> values = copyAsDoubles(context_, problem_.image);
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
      return Site{static_cast<Real>(values[pixel]), static_cast<Real>(contrasts[pixel])};
    });
  }

  Scratch<double> newKeys() const {
    return lattice_.spread(context_, HeapQueue::kFinal, [](size_t) { return HeapQueue::kUnreached; });
  }

  double heaviestWeight() const {
    Real most = 0;
    for (const Site site : sites_) most = std::max(most, site.contrast);
    return 2.0 * most * (1 + std::abs(problem_.alpha));
  }

  double weight(uint32_t from, uint32_t to) const {
    const Site a = sites_[from];
    const Site b = sites_[to];
    const int fall = static_cast<int>(a.value > b.value) - static_cast<int>(a.value < b.value);
    return (double{a.contrast} + b.contrast) * (1 + problem_.alpha * fall);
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

template <class Real>
void cutStar(const Context& context, const StarProblem& problem, std::span<uint8_t> mask) {
  Star<Real> star(context, problem);
  star.findGeodesics();
  star.cut(mask);
}

}  // namespace

void orientedGeodesicStar(const Context& context, const StarProblem& problem, std::span<uint8_t> mask) {
  require(problem.image.channels == 1, "one channel");
  require(std::abs(problem.alpha) <= 1 && problem.beta >= 0 && problem.beta <= 4, "alpha and beta in range");
  for (const auto seeds : {problem.object, problem.background}) {
    for (const uint32_t seed : seeds) require(seed < problem.image.shape.pixels(), "seeds inside the image");
  }
  (sampleSize(problem.image.type) <= 2 ? cutStar<float> : cutStar<double>)(context, problem, mask);
}

}  // namespace islets
