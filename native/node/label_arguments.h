#pragma once

// Readers for the arguments that lib/label/native-arguments.ts writes.

#include "core/label/problem.h"
#include "node/call.h"

namespace islets::binding {

// A program, or undefined for the default.
Criteria readCriteria(Call& call, uint32_t channels);

// An image and criteria. An async call keeps only the packed bits.
Foreground readForeground(Call& call);

// A standard connectivity, or 0 and an Int32Array of x, y, z triples; then the wrapped axes as bits.
Neighbourhood readNeighbourhood(Call& call);

// A kind, and the tolerance if it has one. The caller supplies the values.
Join readJoin(Call& call);

}  // namespace islets::binding
