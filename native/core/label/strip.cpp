#include "core/label/strip.h"

#include <array>

namespace islets {
namespace {

// A strip's planes of bits, in the order of their one allocation. Only the equal join has the last two.
enum Plane : uint8_t { kMask, kStarts, kJoinsInY, kJoinsInZ };

// The clear margin on either side of a plane. linkAbove looks two rows up, and a shifted read goes on past
// the words that it is asked for.
constexpr size_t kMarginRows = 2;
constexpr size_t kMarginWords = 2;

// So that the planes start at a cache line, and a vector of them seldom straddles two.
constexpr size_t inWholeLines(size_t words) {
  constexpr size_t kLineWords = 8;
  return (words + kLineWords - 1) / kLineWords * kLineWords;
}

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

  const size_t margin =
      inWholeLines((kMarginRows + (shape_.isVolume ? reach.y : 0)) * rowWords_ + kMarginWords);
  const size_t planeSize = inWholeLines(wordCount()) + 2 * margin;
  const bool joinsEqual = problem.join.kind == Join::Kind::kEqual;
  const Plane lastPlane = !joinsEqual ? kStarts : shape_.isVolume ? kJoinsInZ : kJoinsInY;
  planes_ = context.scratch<uint64_t>((lastPlane + 1) * planeSize);
  ranks_ = context.scratch<uint32_t>(planeSize);
  mask_ = withClearMargins(planes_.data() + kMask * planeSize, margin, wordCount());
  starts_ = withClearMargins(planes_.data() + kStarts * planeSize, margin, wordCount());
  rank_ = withClearMargins(ranks_.data(), margin, wordCount());
  if (problem.join.comparesValues()) firstPixels_ = context.scratch<uint32_t>(wordCount());

  // A join's plane is marked as the rows are packed. That along x is kept where the starts will be.
  std::array<JoinPlane, 3> joinPlanes{};
  size_t joinPlaneCount = 0;
  if (problem.join.comparesValues() && problem.neighbourhood.contains({-1, 0, 0}))
    joinPlanes[joinPlaneCount++] = {{-1, 0, 0}, starts_};
  const auto joinsAlong = [&](Offset step, Plane plane) -> AxisJoins {
    const size_t back = wordsBack(step);
    if (!problem.join.isTransitive() || !problem.neighbourhood.contains(step) || back >= wordCount())
      return {};
    // Any two foreground pixels join, so the mask itself serves, a step away.
    if (!joinsEqual) return {mask_ - back, mask_ + back};
    uint64_t* joins = withClearMargins(planes_.data() + plane * planeSize, margin, wordCount());
    std::fill_n(joins, back, 0);
    joinPlanes[joinPlaneCount++] = {step, joins};
    return {joins, joins + back};
  };
  joinsInY_ = joinsAlong({0, -1, 0}, kJoinsInY);
  joinsInZ_ = joinsAlong({0, 0, -1}, kJoinsInZ);

  pack(context, problem, std::span(joinPlanes).first(joinPlaneCount));
  numberRuns(context, problem);
  runLabels_ = context.scratch<uint32_t>(Kernel::kLabelsOverread + runCount() + kSpareRuns);
  runLabels()[0] = 0;
}

// A block's values are compared as soon as it is packed, so that they come from memory only once.
void Strip::pack(const Context& context, const Problem& problem, std::span<const JoinPlane> joinPlanes) {
  const uint32_t slices = shape_.isVolume ? layerCount_ : 1;
  const size_t rowsInSlice = shape_.isVolume ? shape_.height : layerCount_;
  const size_t rowsAtOnce = std::max<size_t>(kBlockWords / rowWords_, 1);
  EqualPixels equal;
  for (const JoinPlane& plane : joinPlanes)
    equal.distances[equal.distanceCount++] = pixelDistance(plane.step);
  size_t marked = 0;
  const auto markBefore = [&](size_t end) {
    for (; marked < end && !joinPlanes.empty(); marked += kBlockWords) {
      context.throwIfCancelled();
      if (markJoinsTogether(context.kernel, problem.join, joinPlanes, marked, equal)) continue;
      for (const JoinPlane& plane : joinPlanes) markJoins(context.kernel, problem.join, plane, marked);
    }
  };
  for (uint32_t slice = 0; slice < slices; ++slice) {
    const Row first = shape_.isVolume ? row(0, firstLayer_ + slice) : row(firstLayer_, 0);
    const size_t firstRow = size_t{first.z} * shape_.height + first.y;
    for (size_t done = 0; done < rowsInSlice; done += rowsAtOnce) {
      context.throwIfCancelled();
      const size_t rows = std::min(rowsAtOnce, rowsInSlice - done);
      const size_t word = first.word + done * rowWords_;
      problem.foreground.packRows(context.kernel, firstRow + done, rows, rowWords_, mask_ + word);
      if (!problem.join.comparesValues()) continue;
      locateWords(firstRow + done, rows, &firstPixels_[word]);
      markBefore((word + rows * rowWords_) / kBlockWords * kBlockWords);
    }
    if (shape_.isVolume)
      std::fill(mask_ + first.word + rowsInSlice * rowWords_, mask_ + first.word + layerWords_, 0);
  }
  markBefore(wordCount());
}

void Strip::locateWords(size_t firstRow, size_t rows, uint32_t* firstPixels) const {
  for (size_t pixel = firstRow * shape_.width; rows-- > 0; pixel += shape_.width) {
    for (size_t word = 0; word < rowWords_; ++word)
      *firstPixels++ = static_cast<uint32_t>(pixel + word * kWordBits);
  }
}

// Marks the foreground pixels of a block whose value joins that of the one a step away.
void Strip::markJoins(const Kernel& kernel, const Join& join, const JoinPlane& plane, size_t block) const {
  const size_t back = wordsBack(plane.step);
  const size_t begin = std::max(block, back);
  const size_t end = std::min(block + kBlockWords, wordCount());
  if (begin >= end) return;
  runOnWidest(kernel, [&, mask = mask_ + begin, joins = plane.joins + begin, words = end - begin] {
    const ShiftedWords neighbours(mask - back, plane.step.x);
    WordBlock joined;
    joined.fill(words, [&](size_t word) { return mask[word] & neighbours[word]; });
    join.narrow(kernel, joined, &firstPixels_[begin], pixelDistance(plane.step));
    for (size_t word = 0; word < words; ++word) joins[word] = joined[word];
  });
}

// The same for all the planes at once. False where the pixels do not allow it, or some have no neighbour in
// the strip. The last plane's step is the longest.
bool Strip::markJoinsTogether(const Kernel& kernel, const Join& join, std::span<const JoinPlane> planes,
                              size_t block, EqualPixels& equal) const {
  if (block < wordsBack(planes.back().step)) return false;
  return runOnWidest(kernel, [&, mask = mask_ + block, words = std::min(kBlockWords, wordCount() - block)] {
    WordBlock foreground;
    foreground.fill(words, [&](size_t word) { return mask[word]; });
    if (!join.findEqual(kernel, foreground, &firstPixels_[block], equal)) return false;
    for (size_t index = 0; index < planes.size(); ++index) {
      const ShiftedWords neighbours(mask - wordsBack(planes[index].step), planes[index].step.x);
      uint64_t* joins = planes[index].joins + block;
      ISLETS_INDEPENDENT
      for (size_t word = 0; word < words; ++word)
        joins[word] = mask[word] & neighbours[word] & equal.words[index][word];
    }
    return true;
  });
}

// A run starts at each foreground pixel that does not continue the one to its left.
//
//   values      .aaabb..a.
//   mask        .#####..#.
//   continues   ..##.#....   under the equal join
//   starts      .#..#...#.
void Strip::numberRuns(const Context& context, const Problem& problem) {
  const auto numberWhere = [&](auto joinsLeft) {
    runOn(context.kernel, [mask = mask_, starts = starts_, rank = rank_, count = wordCount(), joinsLeft] {
      uint32_t runs = 0;
      for (size_t word = 0; word < count; ++word) {
        const uint64_t continues = leftNeighbours(mask + word) & joinsLeft(word);
        starts[word] = mask[word] & ~continues;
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
  numberWhere([joins = starts_](size_t word) { return joins[word]; });
}

}  // namespace islets
