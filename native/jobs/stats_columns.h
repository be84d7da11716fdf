#pragma once

#include <algorithm>
#include <memory>

#include "core/simd/totals.h"
#include "jobs/result.h"

namespace islets::jobs {

// Calls visit(member, cell) for each column, where cell(totals) is its entry. lib/label/stats.ts unpacks a
// short table in this order.
template <class Fields, class Visit>
void forEachStatsColumn(bool isVolume, Visit visit) {
  const auto visitAxis = [&](size_t axis, auto min, auto max, auto centroid) {
    visit(min, [axis](const Totals& row) { return row.area == 0 ? 0 : row.min[axis]; });
    visit(max, [axis](const Totals& row) { return row.max[axis]; });
    visit(centroid, [axis](const Totals& row) { return row.centroid(axis); });
  };
  visit(&Fields::area, [](const Totals& row) { return row.area; });
  visitAxis(0, &Fields::minX, &Fields::maxX, &Fields::centroidX);
  visitAxis(1, &Fields::minY, &Fields::maxY, &Fields::centroidY);
  if (isVolume) visitAxis(2, &Fields::minZ, &Fields::maxZ, &Fields::centroidZ);
}

constexpr size_t statsColumnCount(bool isVolume) { return isVolume ? 10 : 7; }

// Writes a short table: one column after another.
template <class Fields>
void packStats(std::span<const Totals> rows, bool isVolume, std::span<double> out) {
  auto next = out.begin();
  forEachStatsColumn<Fields>(
      isVolume, [&](auto, auto cell) { next = std::transform(rows.begin(), rows.end(), next, cell); });
}

// Sets the fields that `stats` declares, with a row for each label from 0 to `count`.
template <class Fields>
void setStatsColumns(Fields& fields, Scratch<Totals> totals, uint32_t count, bool isVolume) {
  // Up to here JavaScript keeps most columns on its heap, where making them costs a fraction of what it does
  // here.
  constexpr size_t kMostRowsInOneArray = 16;
  const size_t rows = size_t{count} + 1;
  const auto table = std::make_shared<const Scratch<Totals>>(std::move(totals));
  if (rows <= kMostRowsInOneArray) {
    auto& packed = isVolume ? fields.volumeColumns : fields.imageColumns;
    packed.emplace(rows * statsColumnCount(isVolume), [=](std::span<double> all) {
      packStats<Fields>(table->span().first(rows), isVolume, all);
    });
    return;
  }
  forEachStatsColumn<Fields>(isVolume, [&](auto member, auto cell) {
    (fields.*member).emplace(rows, [table, cell](auto column) {
      std::transform(table->begin(), table->begin() + column.size(), column.begin(), cell);
    });
  });
}

}  // namespace islets::jobs
