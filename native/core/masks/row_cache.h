#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "core/support/context.h"

namespace islets {

// The last few rows that one stage of a filter has made for the next. Stages that pass rows this way work in
// the CPU's cache, where whole images between them would go through memory.
template <class T>
class RowCache {
 public:
  // Any `rows` consecutive rows fit together.
  RowCache(const Context& context, size_t rows, size_t width)
      : width_(width), held_(context.scratch<size_t>(rows)), values_(context.scratch<T>(rows * width)) {
    std::fill(held_.begin(), held_.end(), SIZE_MAX);
  }

  // Calls make(span) unless the row is at hand.
  template <class Make>
  const T* get(size_t row, Make make) {
    const size_t slot = row % held_.size();
    const std::span values = values_.span().subspan(slot * width_, width_);
    if (held_[slot] != row) make(values);
    held_[slot] = row;
    return values.data();
  }

 private:
  size_t width_;
  Scratch<size_t> held_;
  Scratch<T> values_;
};

}  // namespace islets
