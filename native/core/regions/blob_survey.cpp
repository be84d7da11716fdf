#include "core/regions/blob_survey.h"

#include <cmath>
#include <numbers>

#include "core/grid/offsets.h"
#include "core/regions/resample.h"
#include "core/simd/kernel.h"

namespace islets {
namespace {

constexpr double kScaleStep = std::numbers::sqrt2;
// A disc or ball of contrast 1 gives about this response at its own scale.
constexpr double kResponseOfBall = 0.26;
// A difference of Gaussians keeps at most half the noise of the finer one, so this is six deviations.
constexpr double kLeastResponseInNoise = 3;
// Below this lies the rounding of floats.
constexpr double kLeastResponse = 1e-5;
// Of the curvatures at a blob's centre, the geometric mean over the arithmetic. Edges and lines have 0.
constexpr double kLeastRoundness = 0.5;
// Beside an edge, the picture rises by twice the response or more. At a blob's centre it is level.
constexpr double kSteepestRise = 1;
// As a share of the picture's side. What is larger may well be the scenery, and gets no more of a vote.
constexpr double kLargestVoter = 0.12;
// Sizes this many octaves apart no longer support each other.
constexpr double kOctavesAlike = 1;
// One blob, such as a dish, counts for little beside a crowd.
constexpr double kShareOfStrongest = 0.05;

Field subtract(const Context& context, Field finer, const Field& coarser) {
  forEachInParallel(context, finer.values.size(), [&](size_t pixel) { finer[pixel] -= coarser[pixel]; });
  return finer;
}

// Three neighbouring scales on one grid.
struct Scales {
  const Field& finer;
  const Field& middle;
  const Field& coarser;
  const Field& smooth;  // The picture itself, blurred by twice sigma.
  double sigma;

  // How far the picture rises over a length of sigma.
  double riseAt(size_t pixel) const {
    double squares = 0;
    for (size_t axis = 0; axis < 3 && resolves(axis); ++axis) {
      const double slope = (smooth[pixel + middle.strides()[axis]] - smooth[pixel - middle.strides()[axis]]) /
                           (2 * smooth.spacing.byAxis()[axis]);
      squares += slope * slope;
    }
    return sigma * std::sqrt(squares);
  }

  // From the determinant and the trace of the Hessian.
  double roundnessAt(size_t pixel) const {
    const std::array sides = middle.spacing.byAxis();
    const double sign = middle[pixel] > 0 ? -1 : 1;
    std::array<std::array<double, 3>, 3> h{};
    double trace = 0;
    double axes = 0;
    for (size_t a = 0; a < 3; ++a) {
      h[a][a] = 1;
      if (!resolves(a)) continue;
      const size_t u = middle.strides()[a];
      h[a][a] = sign * (middle[pixel - u] - 2 * middle[pixel] + middle[pixel + u]) / (sides[a] * sides[a]);
      trace += h[a][a];
      ++axes;
      for (size_t b = 0; b < a; ++b) {
        if (!resolves(b)) continue;
        const size_t v = middle.strides()[b];
        const double twist =
            middle[pixel + u + v] + middle[pixel - u - v] - middle[pixel + u - v] - middle[pixel - u + v];
        h[a][b] = sign * twist / (4 * sides[a] * sides[b]);
      }
    }
    const double determinant = h[0][0] * h[1][1] * h[2][2] + 2 * h[1][0] * h[2][0] * h[2][1] -
                               h[0][0] * h[2][1] * h[2][1] - h[1][1] * h[2][0] * h[2][0] -
                               h[2][2] * h[1][0] * h[1][0];
    return determinant > 0 && trace > 0 ? std::pow(determinant, 1 / axes) * axes / trace : 0;
  }

  // Across a thin stack, or slices much thicker than a blob, there is no curvature to measure.
  bool resolves(size_t axis) const {
    return axis < 2 || (middle.shape.depth > 4 && middle.spacing.z < 2 * sigma);
  }

  void addBlobAt(size_t pixel, std::span<const Offset> around, std::vector<Blob>& blobs) const {
    const float sign = middle[pixel] > 0 ? 1 : -1;
    const float response = sign * middle[pixel];
    const float below = response - sign * finer[pixel];
    const float above = response - sign * coarser[pixel];
    if (below <= 0 || above < 0) return;
    for (const Offset step : around) {
      const auto offset = static_cast<ptrdiff_t>(middle.shape.index(step.x, step.y, step.z));
      const float other = sign * middle[pixel + offset];
      if (other > response || (other == response && offset < 0)) return;
    }
    if (riseAt(pixel) > kSteepestRise * response || roundnessAt(pixel) < kLeastRoundness) return;
    // The top of the parabola through the three responses. The difference itself lies half a step up.
    const double scale = sigma * std::pow(kScaleStep, 0.5 + (below - above) / (2 * (below + above)));
    const double diameter = 2 * scale * std::sqrt(middle.shape.depth > 4 ? 3.0 : 2.0);
    std::array<double, 3> centre = middle.spacing.byAxis();
    for (size_t axis = 0; axis < 3; ++axis) {
      const size_t place = pixel / middle.strides()[axis] % middle.extents()[axis];
      centre[axis] *= static_cast<double>(place);
    }
    blobs.push_back({sign > 0, diameter, response / kResponseOfBall, centre});
  }

  // Rules out most of a row without a branch: what is too faint, or no extremum along x, y or the scales.
  ISLETS_INLINE void markCandidates(size_t first, float least, std::span<uint8_t> marks) const {
    const float* const row = &middle[first];
    const float* const left = row - 1;
    const float* const up = row - middle.shape.width;
    const float* const down = row + middle.shape.width;
    const float* const below = &finer[first];
    const float* const above = &coarser[first];
    for (size_t x = 0; x < marks.size(); ++x) {
      const float here = row[x];
      const auto isExtreme = [here](float a, float b) {
        return static_cast<int>((here - a) * (here - b) >= 0);
      };
      marks[x] =
          static_cast<uint8_t>(static_cast<int>(std::abs(here) > least) & isExtreme(left[x], row[x + 1]) &
                               isExtreme(up[x], down[x]) & isExtreme(below[x], above[x]));
    }
  }

  void addBlobs(const Context& context, float least, std::vector<Blob>& blobs) const {
    const Shape& shape = middle.shape;
    const uint32_t margin = resolves(2) ? 1 : 0;
    const std::vector<Offset> around =
        offsetsWithin(resolves(2) ? shape : Shape{shape.width, shape.height}, 3);
    std::vector<uint8_t> isCandidate(shape.width - 2);
    for (size_t z = margin; z + margin < shape.depth; ++z) {
      for (size_t y = 1; y + 1 < shape.height; ++y) {
        context.throwIfCancelled();
        const size_t first = shape.index(1, y, z);
        runOn(context.kernel, [&] { markCandidates(first, least, isCandidate); });
        for (auto at = isCandidate.begin(); (at = std::find(at, isCandidate.end(), 1)) != isCandidate.end();
             ++at)
          addBlobAt(first + static_cast<size_t>(at - isCandidate.begin()), around, blobs);
      }
    }
  }
};

// A blob counts for more than its width, and less than its area.
double voteOf(const Blob& blob, double side) {
  const double width = std::min(blob.diameter, kLargestVoter * side);
  return blob.contrast * blob.contrast * width * std::sqrt(width);
}

struct Ballot {
  Blob blob;
  double octave;
  double vote;
};

// The votes for one direction and size, and the mean of the blobs that cast them.
struct Tally {
  double votes = 0;
  size_t voters = 0;
  Blob mean{};
};

std::vector<Ballot> castBallots(std::span<const Blob> blobs, double side) {
  std::vector<Ballot> ballots;
  ballots.reserve(blobs.size());
  for (const Blob& blob : blobs) ballots.push_back({blob, std::log2(blob.diameter), voteOf(blob, side)});
  return ballots;
}

Tally tally(std::span<const Ballot> ballots, bool isBright, double octave) {
  double sum = 0;
  double strongest = 0;
  double octaves = 0;
  size_t voters = 0;
  for (const Ballot& ballot : ballots) {
    const double gap = (ballot.octave - octave) / kOctavesAlike;
    if (ballot.blob.isBright != isBright || std::abs(gap) >= 1) continue;
    const double vote = ballot.vote * (1 - gap * gap);
    sum += vote;
    ++voters;
    strongest = std::max(strongest, vote);
    octaves += vote * ballot.octave;
  }
  if (sum == 0) return {};
  return {sum - (1 - kShareOfStrongest) * strongest, voters, {isBright, std::exp2(octaves / sum), 0}};
}

// The median by contrast, which neither a few glaring blobs nor many faint ones move far.
double usualContrast(std::span<const Ballot> ballots, const Blob& like) {
  std::vector<double> contrasts;
  double rest = 0;
  for (const Ballot& ballot : ballots) {
    if (ballot.blob.isBright != like.isBright ||
        std::abs(ballot.octave - std::log2(like.diameter)) > kOctavesAlike)
      continue;
    contrasts.push_back(ballot.blob.contrast);
    rest += ballot.blob.contrast / 2;
  }
  std::sort(contrasts.begin(), contrasts.end());
  for (const double contrast : contrasts) {
    rest -= contrast;
    if (rest <= 0) return contrast;
  }
  return 0;
}

}  // namespace

std::vector<Blob> findBlobs(const Context& context, const Field& field, double noise) {
  const auto nextScale = [&](const Field& smooth, double sigma) {
    return blurred(context, smooth, sigma * std::sqrt(kScaleStep * kScaleStep - 1));
  };
  double sigma = std::min(field.spacing.x, field.spacing.y);
  Field first = blurred(context, field, sigma / kScaleStep);
  Field second = nextScale(first, sigma / kScaleStep);
  Field smooth = nextScale(second, sigma);
  Field finer = subtract(context, std::move(first), second);
  Field middle = subtract(context, std::move(second), smooth);

  std::vector<Blob> blobs;
  const double largest =
      std::min(field.shape.width * field.spacing.x, field.shape.height * field.spacing.y) / 3;
  for (; sigma < largest && middle.shape.width > 2 && middle.shape.height > 2; sigma *= kScaleStep) {
    Field next = nextScale(smooth, sigma * kScaleStep);
    Field coarser = subtract(context, std::move(smooth), next);
    const double least =
        std::max(kLeastResponse, kLeastResponseInNoise * noise * field.noiseAfterBlur(sigma));
    Scales{finer, middle, coarser, next, sigma}.addBlobs(context, static_cast<float>(least), blobs);
    finer = std::move(middle);
    middle = std::move(coarser);
    smooth = std::move(next);

    std::array<bool, 3> isFine{};
    for (size_t axis = 0; axis < field.dimensions(); ++axis)
      isFine[axis] = sigma * kScaleStep > 1.9 * middle.spacing.byAxis()[axis] && middle.extents()[axis] > 9;
    if (isFine == std::array<bool, 3>{}) continue;
    for (Field* scale : {&finer, &middle, &smooth}) *scale = halved(context, *scale, isFine);
  }
  return blobs;
}

std::optional<Blob> typicalBlob(std::span<const Blob> blobs, double side, std::optional<bool> isBright,
                                std::optional<double> diameter) {
  const std::vector<Ballot> ballots = castBallots(blobs, side);
  double lowest = HUGE_VAL;
  double highest = -HUGE_VAL;
  for (const Ballot& ballot : ballots) {
    lowest = std::min(lowest, ballot.octave);
    highest = std::max(highest, ballot.octave);
  }
  if (diameter) lowest = highest = std::log2(*diameter);

  constexpr double kTriesInOctave = 4;
  Tally best;
  for (const bool bright : {true, false}) {
    if (isBright.value_or(bright) != bright) continue;
    for (int step = 0; lowest + step / kTriesInOctave <= highest; ++step) {
      const Tally tried = tally(ballots, bright, lowest + step / kTriesInOctave);
      if (tried.votes > best.votes) best = tried;
    }
  }
  if (best.votes == 0) return {};
  best.mean.contrast = usualContrast(ballots, best.mean);
  return best.mean;
}

std::vector<Blob> withoutFlanks(std::span<const Blob> blobs) {
  constexpr size_t kStrongest = 4;
  const auto strength = [](const Blob& blob) { return blob.contrast * blob.contrast * blob.diameter; };
  std::vector<Blob> strongest(std::min(kStrongest, blobs.size()));
  std::partial_sort_copy(blobs.begin(), blobs.end(), strongest.begin(), strongest.end(),
                         [&](const Blob& a, const Blob& b) { return strength(a) > strength(b); });
  std::vector<Blob> kept(blobs.begin(), blobs.end());
  for (const Blob& strong : strongest) {
    std::erase_if(kept, [&](const Blob& blob) {
      double squaredGap = 0;
      for (size_t axis = 0; axis < 3; ++axis)
        squaredGap += (blob.centre[axis] - strong.centre[axis]) * (blob.centre[axis] - strong.centre[axis]);
      return blob.isBright != strong.isBright && 2 * blob.contrast < strong.contrast &&
             4 * blob.diameter > strong.diameter && std::sqrt(squaredGap) < strong.diameter + blob.diameter;
    });
  }
  return kept;
}

std::vector<Blob> withoutGrain(std::span<const Blob> blobs, double side) {
  constexpr size_t kLeastGrains = 100;
  // The votes against the winning direction, as a share of those for it. Between the two, a crowd of
  // objects and their gaps would look the same.
  constexpr double kSurelyGrain = 0.85;
  constexpr double kPerhapsGrain = 0.6;
  constexpr double kAboveGrain = 5;

  std::vector<Blob> kept(blobs.begin(), blobs.end());
  const std::optional<Blob> crowd = typicalBlob(blobs, side, {}, {});
  if (!crowd) return kept;
  const std::vector<Ballot> ballots = castBallots(blobs, side);
  const double octave = std::log2(crowd->diameter);
  const Tally against = tally(ballots, !crowd->isBright, octave);
  const double balance = against.votes / tally(ballots, crowd->isBright, octave).votes;
  if (against.voters < kLeastGrains || balance < kPerhapsGrain) return kept;

  const double ceiling = kAboveGrain * crowd->contrast;
  if (balance < kSurelyGrain &&
      std::none_of(blobs.begin(), blobs.end(), [&](const Blob& blob) { return blob.contrast > ceiling; }))
    return kept;
  // Grain averages out over a larger blob.
  std::erase_if(kept, [&](const Blob& blob) {
    return blob.contrast < ceiling * std::min(1.0, std::sqrt(crowd->diameter / blob.diameter));
  });
  return kept;
}

}  // namespace islets
