#pragma once

#include <cstdint>
#include <functional>

#include "core/label/problem.h"
#include "core/label/totals.h"
#include "core/support/context.h"

namespace islets {

struct StatsColumns;

struct LabelOutputs {
  uint32_t* labels =
      nullptr;  // One for each pixel, or null for no label image. It is written and never read.
  bool totals = false;
  bool pixels = false;
  // Where components are very many, Components::writeStats may take the place of the totals.
  bool totalsMayWait = false;
  bool labelsAreNew = false;  // They have just been allocated.
};

// The arrays are indexed by label, and may be longer than count + 1.
struct Components {
  uint32_t count = 0;
  Scratch<Totals> totals;    // Entry 0 describes the background.
  Scratch<uint32_t> pixels;  // The index of some pixel of each component.
  std::function<void(const Context&, const StatsColumns&)> writeStats;
};

// Numbers the components from 1, in raster order of their first pixels.
Components label(const Context& context, const Problem& problem, LabelOutputs outputs);

}  // namespace islets
