#pragma once

#include <span>

#include "core/label/strip.h"

namespace islets {

struct RunPair {
  uint32_t run;
  uint32_t neighbour;
};

// Up to kBlockWords words of one strip, laid over the pixels that one step leads to.
struct Overlap {
  const Strip& strip;
  size_t firstWord;
  size_t wordCount;
  const Strip& other;
  int64_t otherBit;         // The neighbour of the first word's first pixel.
  int64_t pixelDistance;    // The same step, in the image.
  bool isInterior = false;  // The step stays inside one strip, and does not wrap.
  uint64_t firstWordBits = kAllBits;
  uint64_t lastWordBits = kAllBits;
};

// Finds the runs that touch, for any step and any join.
class ContactFinder {
 public:
  ContactFinder(const Context& context, const Join& join);

  // The result lasts until the next call. It may repeat a pair, or leave out one that nearer steps connect.
  std::span<RunPair> find(const Overlap& overlap, const Neighbourhood::Step& step);

 private:
  void findCandidates(const Overlap& overlap, const Neighbourhood::Step& step);
  void dropRepeats(const Overlap& overlap);
  std::span<RunPair> listPairs(const Overlap& overlap);

  const Kernel& kernel_;
  const Join& join_;
  Scratch<RunPair> pairs_;
  alignas(64) WordBlock contacts_;
};

}  // namespace islets
