#pragma once

#include <algorithm>
#include <cstdint>

#include "core/support/compiler.h"

namespace islets {

// Disjoint sets over the caller's array, with parent[i] <= i throughout. The smallest member of a set is its
// root, so one forward pass numbers the sets in order of first appearance (Wu, Otoo and Suzuki, 2009).
class UnionFind {
 public:
  explicit UnionFind(uint32_t* parent) : parent_(parent) {}

  ISLETS_INLINE uint32_t find(uint32_t member) const {
    // Nearly every path is this short, and two blind hops cost less than one mispredicted branch.
    uint32_t node = parent_[parent_[member]];
    // Path halving: each node on the way is pointed at its grandparent.
    while (parent_[node] != node) node = parent_[node] = parent_[parent_[node]];
    return node;
  }

  ISLETS_INLINE void unite(uint32_t a, uint32_t b) const {
    const uint32_t rootA = find(a);
    const uint32_t rootB = find(b);
    // Writing all four needs no test of which root is smaller, and shortens both paths.
    parent_[rootA] = parent_[rootB] = parent_[a] = parent_[b] = std::min(rootA, rootB);
  }

  // Overwrites entries 1..size with their sets' numbers, counted from 1, and returns how many there are.
  ISLETS_INLINE uint32_t flatten(uint32_t size) const { return flatten(1, size_t{size} + 1, 0); }

  // One stretch of that, after earlier ones that found `count` sets.
  ISLETS_INLINE uint32_t flatten(size_t begin, size_t end, uint32_t count) const {
    size_t next = size_t{count} + 1;
    ISLETS_UNROLL
    for (size_t member = begin; member < end; ++member) {
      const size_t parent = parent_[member];
      parent_[member] = static_cast<uint32_t>(next);  // What a root reads back, in place of a branch.
      parent_[member] = parent_[parent];  // Any other parent came earlier, and holds its number by now.
      const bool isRoot = parent >= member;
      next += isRoot;
    }
    return static_cast<uint32_t>(next - 1);
  }

 private:
  uint32_t* parent_;
};

}  // namespace islets
