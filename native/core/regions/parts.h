#pragma once

// The pieces of a mask and the seams between them, as sums that add up when pieces are joined.

#include <array>
#include <cstdint>
#include <vector>

#include "core/regions/ground.h"

namespace islets {

struct Part {
  double pixels = 0;
  double brightness = 0;  // Summed over the pixels.
  double radius = 0;      // Of the largest disc or ball inside.
  // How far its pixels lie below their surroundings, summed with weights that favour its middle.
  double texture = 0;
  double textureWeight = 0;
  std::array<double, 3> sums{};
  std::array<double, 6> products{};  // xx, yy, zz, xy, xz, yz.
  double outline = 0;                // The faces that it shares with the background.
  double slope = 0;                  // How steeply the picture falls, summed over those faces.
  double fineSlope = 0;              // The same before the picture is smoothed into hills.
  bool touchesBorder = false;

  void add(const Part& other);
  double meanBrightness() const { return brightness / pixels; }
  double meanSlope() const { return outline > 0 ? slope / outline : 0; }
  // The pixels of the ellipse or ellipsoid with the same moments. No shape has more than that itself.
  double ellipsePixels(size_t dimensions) const;
};

struct Seam {
  uint32_t first;
  uint32_t second;
  double faces = 0;
  double brightness = 0;  // Summed over the faces.
  double crease = 0;      // How far they lie below their surroundings, summed likewise.
  double radius = 0;      // Its greatest distance from the background.
  // Where it meets the outline, how much more of the surroundings is mask than beside a straight edge.
  double notch = 0;

  void add(const Seam& other);
};

struct PartGraph {
  std::vector<Part> parts;  // By label.
  std::vector<Seam> seams;
};

// `labels`, from 1 to `count`, cover the mask whose distance map is `distances`. Notches are measured over a
// Gaussian of `notchSigma`.
PartGraph measureParts(const Context& context, std::span<const uint32_t> labels, size_t count,
                       const Flattened& flat, const Field& distances, double notchSigma);

// Adds up the seams that lie between the same two parts, and drops those inside one.
void combineSeams(const Context& context, std::vector<Seam>& seams);

// For each part, the share of its own ellipse that is filled by all that the chosen seams link it to.
std::vector<double> fillOfGroups(const Context& context, const PartGraph& graph, size_t dimensions,
                                 FunctionRef<bool(const Seam&)> links);

}  // namespace islets
