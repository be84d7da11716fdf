#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/support/context.h"

namespace islets {

struct Ranking {
  std::vector<uint32_t> places;  // Where each of the given sizes went.
  std::vector<double> sizes;     // Largest first.
};

// Equal sizes keep their order. None may be NaN.
Ranking rankBySize(const Context& context, std::span<const double> sizes);

}  // namespace islets
