#pragma once

#include "core/label/totals.h"
#include "node/result.h"

namespace islets::binding {

// Adds the columns of lib/label/stats.ts, for labels 0 to `count`. statsIn reads them.
void setStatsColumns(Result& result, Scratch<Totals> totals, uint32_t count, bool isVolume);

}  // namespace islets::binding
