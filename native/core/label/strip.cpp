#include "core/label/strip.h"

namespace islets {
namespace {

template <class T>
T* withClearMargins(T* plane, size_t margin, size_t size) {
  std::fill_n(plane, margin, 0);
  std::fill_n(plane + margin + size, margin, 0);
  return plane + margin;
}

}  // namespace

Strip::Strip(const Context& context, const Problem& problem, uint32_t firstLayer, uint32_t layerCount)
    : shape_(problem.shape()), firstLayer_(firstLayer), layerCount_(layerCount) {
  const Offset reach = problem.neighbourhood.reach();
  rowWords_ = wordsFor(size_t{shape_.width} + std::max(reach.x, 1));
  layerWords_ = rowWords_ * (shape_.isVolume ? size_t{shape_.height} + reach.y : 1);

  const size_t margin = (2 + (shape_.isVolume ? reach.y : 0)) * rowWords_ + 2;
  const size_t planeSize = wordCount() + 2 * margin;
  const bool joinsEqual = problem.join.kind == Join::Kind::kEqual;
  planes_ = context.scratch<uint64_t>((!joinsEqual ? 2 : shape_.isVolume ? 4 : 3) * planeSize);
  ranks_ = context.scratch<uint32_t>(planeSize);
  mask_ = withClearMargins(planes_.data(), margin, wordCount());
  starts_ = withClearMargins(planes_.data() + planeSize, margin, wordCount());
  rank_ = withClearMargins(ranks_.data(), margin, wordCount());
  if (problem.join.comparesValues()) firstPixels_ = context.scratch<uint32_t>(wordCount());

  pack(context, problem);
  numberRuns(context, problem);
  runLabels_ = context.scratch<uint32_t>(Kernel::kLabelsOverread + runCount() + kSpareRuns);
  runLabels()[0] = 0;

  const auto joinsAlong = [&](Offset step, size_t plane) -> AxisJoins {
    const size_t back = wordsBack(step);
    if (!problem.join.isTransitive() || !problem.neighbourhood.contains(step) || back >= wordCount())
      return {};
    if (!joinsEqual) return {mask_ - back, mask_ + back};
    uint64_t* joins = withClearMargins(planes_.data() + plane * planeSize, margin, wordCount());
    markJoins(context, problem.join, step, joins);
    return {joins, joins + back};
  };
  joinsInY_ = joinsAlong({0, -1, 0}, 2);
  joinsInZ_ = joinsAlong({0, 0, -1}, 3);
}

void Strip::pack(const Context& context, const Problem& problem) {
  const size_t filledWords = wordsFor(shape_.width);
  size_t written = 0;
  forEachRow([&](const Row& row) {
    context.throwIfCancelled();
    std::fill(mask_ + written, mask_ + row.word, 0);
    problem.foreground.pack(context.kernel, row.pixel, shape_.width, mask_ + row.word);
    written = row.word + filledWords;
    if (!problem.join.comparesValues()) return;
    for (size_t word = 0; word < filledWords; ++word) {
      firstPixels_[row.word + word] = static_cast<uint32_t>(row.pixel + word * kWordBits);
    }
  });
  std::fill(mask_ + written, mask_ + wordCount(), 0);
}

// Marks the foreground pixels whose value joins that of the one a step away.
void Strip::markJoins(const Context& context, const Join& join, Offset step, uint64_t* joins) const {
  const size_t back = wordsBack(step);
  std::fill_n(joins, back, 0);
  runOn(context.kernel, [&] {
    for (size_t block = back; block < wordCount(); block += kBlockWords) {
      context.throwIfCancelled();
      const size_t words = std::min(kBlockWords, wordCount() - block);
      const ShiftedWords neighbours(mask_ + block - back, step.x);
      WordBlock joined;
      joined.fill(words, [&](size_t word) { return mask_[block + word] & neighbours[word]; });
      join.narrow(context.kernel, joined, &firstPixels_[block], pixelDistance(step));
      for (size_t word = 0; word < words; ++word) joins[block + word] = joined[word];
    }
  });
}

void Strip::numberRuns(const Context& context, const Problem& problem) {
  const auto numberWhere = [&](auto joinsLeft) {
    runOn(context.kernel, [mask = mask_, starts = starts_, rank = rank_, count = wordCount(), joinsLeft] {
      uint32_t runs = 0;
      for (size_t word = 0; word < count; ++word) {
        starts[word] = mask[word] & ~(leftNeighbours(mask + word) & joinsLeft(word));
        rank[word] = runs;
        runs += countBits(starts[word]);
      }
      rank[count] = runs;
    });
  };
  const bool reachesLeft = problem.neighbourhood.contains({-1, 0, 0});
  runsCanAbut_ = !reachesLeft || problem.join.comparesValues();
  if (!reachesLeft) return numberWhere([](size_t) { return uint64_t{0}; });
  if (!runsCanAbut_) return numberWhere([](size_t) { return kAllBits; });
  markJoins(context, problem.join, {-1, 0, 0}, starts_);
  numberWhere([joins = starts_](size_t word) { return joins[word]; });
}

}  // namespace islets
