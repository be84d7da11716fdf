#include "core/regions/parts.h"

#include <cmath>
#include <numbers>
#include <numeric>

#include "core/grid/sweep.h"
#include "core/regions/hills.h"
#include "core/regions/resample.h"
#include "core/support/hash_index.h"
#include "core/support/union_find.h"

namespace islets {
namespace {

// Collects seams, one for each pair of parts.
class SeamList {
 public:
  explicit SeamList(const Context& context) : index_(context) {}

  void add(const Seam& seam) {
    const uint32_t number = index_.numberOf(pairKey(seam.first, seam.second), [&](uint32_t known) {
      return pairKey(seams_[known].first, seams_[known].second);
    });
    if (number == seams_.size()) seams_.push_back({seam.first, seam.second});
    seams_[number].add(seam);
  }

  std::vector<Seam> take() { return std::move(seams_); }

 private:
  HashIndex index_;
  std::vector<Seam> seams_;
};

Part measureRun(const Flattened& flat, const Field& distances, size_t first, Offset place, size_t length) {
  Part run;
  for (size_t pixel = first; pixel < first + length; ++pixel) {
    const double weight = distances[pixel] * distances[pixel];
    run.brightness += flat.fine[pixel];
    run.radius = std::max<double>(run.radius, distances[pixel]);
    run.texture += weight * std::max(0.0F, flat.coarse[pixel] - flat.fine[pixel]);
    run.textureWeight += weight;
  }
  const auto n = static_cast<double>(length);
  const double x = place.x + (n - 1) / 2;
  const double y = place.y;
  const double z = place.z;
  run.pixels = n;
  run.sums = {n * x, n * y, n * z};
  // A pixel is a square, and has a spread of its own.
  run.products = {n * (x * x + n * n / 12),
                  n * (y * y + 1.0 / 12),
                  n * (z * z + 1.0 / 12),
                  n * x * y,
                  n * x * z,
                  n * y * z};
  const Shape& shape = distances.shape;
  run.touchesBorder = place.x == 0 || place.x + length == shape.width || place.y == 0 ||
                      place.y + 1U == shape.height ||
                      (shape.isVolume && (place.z == 0 || place.z + 1U == shape.depth));
  return run;
}

}  // namespace

void Part::add(const Part& other) {
  pixels += other.pixels;
  texture += other.texture;
  textureWeight += other.textureWeight;
  brightness += other.brightness;
  radius = std::max(radius, other.radius);
  for (size_t axis = 0; axis < sums.size(); ++axis) sums[axis] += other.sums[axis];
  for (size_t pair = 0; pair < products.size(); ++pair) products[pair] += other.products[pair];
  outline += other.outline;
  slope += other.slope;
  fineSlope += other.fineSlope;
  touchesBorder = touchesBorder || other.touchesBorder;
}

double Part::ellipsePixels(size_t dimensions) const {
  const auto covariance = [&](size_t pair, size_t a, size_t b) {
    return (products[pair] - sums[a] * sums[b] / pixels) / pixels;
  };
  const double xx = covariance(0, 0, 0);
  const double yy = covariance(1, 1, 1);
  const double xy = covariance(3, 0, 1);
  if (dimensions == 2) return 4 * std::numbers::pi * std::sqrt(std::max(0.0, xx * yy - xy * xy));
  const double zz = covariance(2, 2, 2);
  const double xz = covariance(4, 0, 2);
  const double yz = covariance(5, 1, 2);
  const double determinant = zz * (xx * yy - xy * xy) + 2 * xy * xz * yz - xx * yz * yz - yy * xz * xz;
  return 4 * std::numbers::pi / 3 * std::sqrt(std::max(0.0, 125 * determinant));
}

void Seam::add(const Seam& other) {
  faces += other.faces;
  brightness += other.brightness;
  crease += other.crease;
  radius = std::max(radius, other.radius);
  notch = std::max(notch, other.notch);
}

PartGraph measureParts(const Context& context, std::span<const uint32_t> labels, size_t count,
                       const Flattened& flat, const Field& distances, double notchSigma) {
  std::vector<Part> parts(count + 1);
  forEachRowPiece(distances.shape, 0, labels.size(), [&](size_t first, Offset place, size_t length) {
    context.throwIfCancelled();
    const uint32_t* const row = &labels[first];
    for (size_t x = 0, end = 0; x < length; x = end) {
      while (end < length && row[end] == row[x]) ++end;
      if (row[x] == 0) continue;
      const Offset start{static_cast<int32_t>(x), place.y, place.z};
      parts[row[x]].add(measureRun(flat, distances, first + x, start, end - x));
    }
  });

  Field cover(context, distances.shape, distances.spacing);
  forEachInParallel(context, cover.size(), [&](size_t pixel) { cover[pixel] = labels[pixel] != 0 ? 1 : 0; });
  cover = blurred(context, cover, notchSigma);
  const auto notchAt = [&](size_t a, size_t b) {
    constexpr double kOnOutline = 1.1;
    const double depth = (distances[a] + distances[b]) / 2 - 0.5;
    if (depth > kOnOutline) return 0.0;
    return (cover[a] + cover[b] - std::erfc(-depth / notchSigma / std::numbers::sqrt2)) / 2;
  };

  SeamList seams(context);
  const Field& fine = flat.fine;
  const Field& coarse = flat.coarse;
  const std::array sides = fine.spacing.byAxis();
  forEachBorderFace(context, fine.shape, labels, [&](size_t inner, size_t outer, size_t axis) {
    if (labels[inner] == 0) std::swap(inner, outer);
    if (labels[outer] != 0) {
      seams.add({.first = labels[inner],
                 .second = labels[outer],
                 .faces = 1,
                 .brightness = std::min(fine[inner], fine[outer]),
                 .crease = (coarse[inner] + coarse[outer] - fine[inner] - fine[outer]) / 2,
                 .radius = std::max(distances[inner], distances[outer]),
                 .notch = notchAt(inner, outer)});
      return;
    }
    Part& part = parts[labels[inner]];
    ++part.outline;
    part.fineSlope += (fine[inner] - fine[outer]) / sides[axis];
    part.slope += (coarse[inner] - coarse[outer]) / sides[axis];
  });
  return {std::move(parts), seams.take()};
}

std::vector<double> fillOfGroups(const Context& context, const PartGraph& graph, size_t dimensions,
                                 FunctionRef<bool(const Seam&)> links) {
  std::vector<uint32_t> groupOf(graph.parts.size());
  std::iota(groupOf.begin(), groupOf.end(), 0);
  const UnionFind sets(groupOf.data());
  for (const Seam& seam : graph.seams) {
    context.throwIfCancelled();
    if (links(seam)) sets.unite(seam.first, seam.second);
  }
  std::vector<Part> groups(size_t{sets.flatten(static_cast<uint32_t>(groupOf.size() - 1))} + 1);
  for (size_t label = 1; label < groupOf.size(); ++label) groups[groupOf[label]].add(graph.parts[label]);
  std::vector<double> fills(groupOf.size());
  for (size_t label = 1; label < groupOf.size(); ++label) {
    const Part& group = groups[groupOf[label]];
    if (group.pixels > 0) fills[label] = group.pixels / group.ellipsePixels(dimensions);
  }
  return fills;
}

void combineSeams(const Context& context, std::vector<Seam>& seams) {
  SeamList combined(context);
  for (const Seam& seam : seams) {
    context.throwIfCancelled();
    if (seam.first != seam.second) combined.add(seam);
  }
  seams = combined.take();
}

}  // namespace islets
