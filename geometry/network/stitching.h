#pragma once

// Stitching makes lines that touch within the rounding of their coordinates share a vertex, so that noding finds them.
//
// It works on the coordinates as they were written, since a line that is straight in degrees is bent in any projection.
// An end is put into each segment that it touches. Any other vertex is put only into a segment that its own line runs
// along, as it may else be on a bridge.

#include <span>

#include "geometry/base/primitives.h"

namespace stipple {

/// Returns the greatest power of ten, up to 1, of which every coordinate is a multiple. It is 0 if they use all their
/// digits.
double decimal_step(std::span<const Path> lines);

/// Adds the shared vertices. Nothing is moved by more than rounding could have, nor by more than a fiftieth of the
/// median segment, since coordinates may be round by design.
void stitch(std::span<Path> lines);

}  // namespace stipple
