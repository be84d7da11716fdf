#pragma once

#include <span>

#include "core/label/strip.h"
#include "core/support/union_find.h"

namespace islets {

// UnionFind::flatten, which can be cancelled.
uint32_t flatten(const Context& context, UnionFind sets, uint32_t size);

// Stages 3 and 4: leaves each run's component within the strip in runLabels, and sets componentCount.
void linkWithin(const Context& context, const Problem& problem, Strip& strip);

// The components of all strips, joined into those of the image.
struct Renumbering {
  // Indexed by a strip's firstComponent plus one of its components. Empty if there is nothing to change.
  Scratch<uint32_t> labels;
  uint32_t count = 0;

  bool isIdentity() const { return labels.size() == 0; }
};

// Links across the seams between strips and across periodic borders, and sets each strip's firstComponent.
Renumbering linkAcross(const Context& context, const Problem& problem, std::span<Strip> strips);

// Turns entries for the strips' components into entries for the image's. A label never exceeds the number of
// its first part, so this works in place.
template <class T, class Merge>
void gatherParts(const Renumbering& renumbering, T* entries, Merge merge) {
  uint32_t next = 1;
  for (size_t part = 1; part < renumbering.labels.size(); ++part) {
    if (renumbering.labels[part] == next) {
      entries[next++] = entries[part];
    } else {
      merge(entries[renumbering.labels[part]], entries[part]);
    }
  }
}

}  // namespace islets
