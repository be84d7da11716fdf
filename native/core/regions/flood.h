#pragma once

#include <cstdint>
#include <span>

#include "core/grid/lattice.h"
#include "core/simd/families.h"
#include "core/support/bits.h"
#include "core/support/context.h"

namespace islets {

// A step from a cell that has just left the queue to one of its neighbours.
template <class Key>
struct Arc {
  uint32_t from;
  Key key;  // That of `from`, which is final.
  uint32_t to;
  size_t step;  // Its place among the lattice's steps.
};

// The image foresting transform (Falcão, Stolfi and Lotufo, 2004). The queue gives up its smallest key, the
// oldest among equals. That cell makes an offer to each open neighbour, and wins it if the queue accepts.
//
//   forOpenSteps(cell, visit)  calls visit(step) in order, but for margins and cells that can accept no offer
//   offer(arc)                 the key that arc.to would get
//   win(arc)                   passes on a label, or records a parent
template <class Queue, class ForOpenSteps, class Offer, class Win>
void flood(const Context& context, const Lattice& lattice, Queue& queue, ForOpenSteps forOpenSteps,
           Offer offer, Win win) {
  const uint32_t* const steps = lattice.steps().data();
  while (queue.advance()) {
    context.throwIfCancelled();
    const auto taken = queue.take();
    forOpenSteps(taken.cell, [&](size_t step) {
      const Arc<decltype(taken.key)> arc{taken.cell, taken.key, taken.cell + steps[step], step};
      if (queue.offer(arc.to, offer(arc))) win(arc);
    });
  }
}

// A `forOpenSteps` for up to 64 steps. Asking about all of them first saves mispredicted branches. A flood
// jumps about in memory, so this also fetches the surroundings of a cell that is due soon, in each of
// `arrays`.
template <class Queue, class IsOpen, class... Elements>
auto stepsWhere(const Lattice& lattice, const Queue& queue, IsOpen isOpen, const Elements*... arrays) {
  return [&queue, isOpen, steps = lattice.steps(), rows = lattice.rowSteps(), arrays...](uint32_t cell,
                                                                                         auto visit) {
    const uint32_t soon = queue.upcoming(cell);
    for (const uint32_t row : rows) (prefetch(arrays + uint32_t{soon + row}, 0), ...);
    uint64_t open = 0;
    for (size_t step = 0; step < steps.size(); ++step) open |= uint64_t{isOpen(cell + steps[step])} << step;
    for (; open != 0; open &= open - 1) visit(lowestBit(open));
  };
}

}  // namespace islets
