#pragma once

// Moves a field between its own grid and a coarser one, on which wide filters cost little.

#include "core/regions/field.h"

namespace islets {

// How many pixels make one cell of the coarser grid, along x, y and z.
using CellSize = std::array<uint32_t, 3>;

// The largest cells that are no wider than `length`, and at least a pixel.
CellSize cellsWithin(const Field& field, double length);

// The mean of each cell.
Field shrunk(const Context& context, const Field& field, CellSize cell);

// Interpolates linearly between the centres of the cells, onto the grid of `whole`.
Field enlarged(const Context& context, const Field& cells, CellSize cell, const Field& whole);

// A Gaussian blur whose cost does not grow with `sigma`, which is a length, as the spacing is.
Field blurred(const Context& context, const Field& field, double sigma);

// Fills gaps with the mean of the nearest known values (Gortler and others, 1996). `known` is from 0 to 1,
// and the field holds each value times that.
void fillGaps(const Context& context, const Field& field, const Field& known);

}  // namespace islets
