#include "core/label/strip.h"

namespace islets {
namespace {

// The link stage writes rubbish past the last run.
constexpr size_t kSpareRuns = 16;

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

  const size_t margin = 2 * rowWords_ + 2;
  const size_t planeSize = wordCount() + 2 * margin;
  planes_ = context.scratch<uint64_t>(2 * planeSize);
  ranks_ = context.scratch<uint32_t>(planeSize);
  mask_ = withClearMargins(planes_.data(), margin, wordCount());
  starts_ = withClearMargins(planes_.data() + planeSize, margin, wordCount());
  rank_ = withClearMargins(ranks_.data(), margin, wordCount());
  if (problem.join.comparesValues()) firstPixels_ = context.scratch<uint32_t>(wordCount());

  pack(context, problem);
  numberRuns(context, problem);
  runLabels_ = context.scratch<uint32_t>(Kernel::kLabelsOverread + runCount() + kSpareRuns);
  runLabels()[0] = 0;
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

// Leaves in `starts` the pixels whose value joins their left neighbour's.
void Strip::markJoinsToTheLeft(const Context& context, const Join& join) {
  static_assert(kBlockWords <= Join::kWordsAtOnce);
  for (size_t block = 0; block < wordCount(); block += kBlockWords) {
    context.throwIfCancelled();
    const size_t words = std::min(kBlockWords, wordCount() - block);
    WordBlock foreground;
    foreground.fill(words, [&](size_t word) { return mask_[block + word]; });
    uint32_t pixels[kBlockWords];
    uint64_t joins[kBlockWords];
    size_t count = 0;
    foreground.forEachOccupied([&](size_t word, uint64_t) { pixels[count++] = firstPixels_[block + word]; });
    join.compare(context.kernel, {pixels, count}, -1, joins);
    std::fill_n(starts_ + block, words, 0);
    const uint64_t* next = joins;
    foreground.forEachOccupied([&](size_t word, uint64_t) { starts_[block + word] = *next++; });
  }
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
  markJoinsToTheLeft(context, problem.join);
  numberWhere([joins = starts_](size_t word) { return joins[word]; });
}

}  // namespace islets
