#pragma once

#include "core/regions/field.h"

namespace islets {

// What the objects of a picture are like, in the units of its field.
struct Typical {
  double diameter;
  double contrast;
};

// A picture of bright objects, with its noise smoothed and its ground at 0.
struct Flattened {
  Field fine;
  Field coarse;    // Smoothed further, until an object is one hill.
  double clutter;  // The deviation of the ground in `coarse`.
};

// `noise` is the deviation of the signal's white noise.
Flattened flatten(const Context& context, const Field& signal, Typical typical, double noise);

}  // namespace islets
