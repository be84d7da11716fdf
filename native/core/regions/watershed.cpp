#include "core/regions/watershed.h"

#include <cmath>
#include <string>

#include "core/image/samples.h"
#include "core/label/label.h"
#include "core/masks/binary_masks.h"
#include "core/regions/minima.h"
#include "core/support/sort.h"

namespace islets {
namespace {

// Plants each kind of seed in a relief.
struct SeedPlanter {
  const Context& context;
  const Terrain& terrain;
  Relief& relief;
  std::span<uint32_t> workspace;  // An element for each pixel.

  BasinIds operator()(const seeds::Minima& minima) const {
    // The slack lets a rounded square root of 3 reach the corners.
    const double squaredRadius = minima.radius * minima.radius + 1e-9;
    // If the ball holds only neighbours, every regional minimum is a candidate, and drowns all other
    // candidates.
    const int32_t nearestStranger = terrain.connectivity <= 6 ? 2 : terrain.connectivity == 18 ? 3 : 4;
    const std::vector<uint32_t> cells = squaredRadius < nearestStranger
                                            ? regionalMinima(context, relief)
                                            : minimaWithin(context, Relief(context, terrain), squaredRadius);
    BasinIds basins;
    for (const uint32_t cell : cells) relief.plantSeed(cell, ++basins.count);
    return basins;
  }

  BasinIds operator()(const seeds::SeedMask& mask) const {
    const Scratch<uint8_t> seeds = context.scratch<uint8_t>(workspace.size());
    writeMask(context, mask.seeds, Mark::kForeground, seeds.span());
    relief.lattice().forEachPixel(context, [&](size_t pixel, uint32_t cell) {
      if (relief[cell].level == Relief::kWall) seeds[pixel] = 0;
    });
    const Problem groups{Foreground(ImageView::of(seeds.data(), terrain.image.shape)),
                         Neighbourhood::standard(terrain.connectivity)};
    const uint32_t count = label(context, groups, {.labels = workspace.data()}).count;
    relief.lattice().forEachPixel(context, [&](size_t pixel, uint32_t cell) {
      if (workspace[pixel] != 0) relief.plantSeed(cell, workspace[pixel]);
    });
    return {count};
  }

  BasinIds operator()(const seeds::MarkerImage& markers) const {
    std::vector<double> ids;
    forEachMarker(markers.ids, [&](uint32_t, double id) {
      if (ids.empty() || ids.back() != id) ids.push_back(id);
    });
    sortUnlessCancelled(context, std::span(ids));
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
    ids.insert(ids.begin(), 0);

    uint32_t label = 0;
    forEachMarker(markers.ids, [&](uint32_t cell, double id) {
      if (ids[label] != id)
        label = static_cast<uint32_t>(std::lower_bound(ids.begin() + 1, ids.end(), id) - ids.begin());
      relief.plantSeed(cell, label);
    });
    return {static_cast<uint32_t>(ids.size() - 1), std::move(ids)};
  }

  BasinIds operator()(const seeds::MarkerList& markers) const {
    BasinIds basins{0, {0}};
    for (size_t place = 0; place < markers.pixels.size(); ++place) {
      if (!plantAt(markers.pixels[place], basins.count + 1)) continue;
      ++basins.count;
      basins.ids.push_back(static_cast<double>(place + 1));
    }
    return basins;
  }

  BasinIds operator()(const seeds::ObjectAndBackground& sides) const {
    BasinIds basins;
    for (const uint32_t pixel : sides.object) {
      if (plantAt(pixel, 1)) basins.count = 1;
    }
    for (const uint32_t pixel : sides.background) plantAt(pixel, 0);
    return basins;
  }

  bool plantAt(uint32_t pixel, uint32_t label) const {
    require(pixel < workspace.size(), "seeds inside the image");
    return relief.plantSeed(relief.lattice().cellOf(pixel), label);
  }

  // Calls visit(cell, id) for each marked pixel inside the mask, in raster order.
  void forEachMarker(const ImageView& ids, FunctionRef<void(uint32_t, double)> visit) const {
    double batch[kPixelBatch];
    relief.lattice().forEachPixel(context, [&](size_t pixel, uint32_t cell) {
      if (pixel % kPixelBatch == 0)
        readChannel(ids, 0, pixel, {batch, std::min(kPixelBatch, workspace.size() - pixel)});
      const double id = batch[pixel % kPixelBatch];
      if (id == 0) return;
      if (!std::isfinite(id) || id != std::floor(id)) {
        throw InputError("ERR_ISLETS_INVALID_VALUE", "Expected markers to hold whole numbers, but pixel " +
                                                         std::to_string(pixel) + " does not");
      }
      if (relief[cell].level != Relief::kWall) visit(cell, id);
    });
  }
};

}  // namespace

BasinIds watershed(const Context& context, const Terrain& terrain, const Seeds& start,
                   std::span<uint32_t> labels, std::span<std::byte> cost) {
  if (labels.empty()) return {};
  Relief relief(context, terrain);
  BasinIds basins = std::visit(SeedPlanter{context, terrain, relief, labels}, start);
  relief.floodAll();
  relief.writeLabels(labels);
  if (!cost.empty()) relief.writeLevels(cost);
  return basins;
}

}  // namespace islets
