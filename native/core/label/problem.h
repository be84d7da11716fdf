#pragma once

#include "core/grid/neighbourhood.h"
#include "core/image/foreground.h"
#include "core/label/join.h"

namespace islets {

// What to label. The engine cuts it into strips of layers: the rows of an image, or the slices of a volume.
struct Problem {
  Foreground foreground;
  Neighbourhood neighbourhood;
  Join join = {};
  // The background pixels along each axis that a join can cross. Only for the foreground join and the full
  // connectivity, 8 or 26, whose box it widens.
  Offset gap = {};

  const Shape& shape() const { return foreground.shape(); }
  uint32_t layers() const { return shape().isVolume ? shape().depth : shape().height; }
  uint32_t rowsPerLayer() const { return shape().isVolume ? shape().height : 1; }
  uint32_t layersReached() const {
    return static_cast<uint32_t>(shape().isVolume ? neighbourhood.reach().z : neighbourhood.reach().y);
  }
};

}  // namespace islets
