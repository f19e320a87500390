#pragma once

#include "core/io/read/format.h"

namespace stipple {

/// Joins sources of points into one, which has the fields of them all and numbers its rows from 1. A field that a part
/// lacks is blank in its rows. There must be at least one part, and all are taken to be in the CRS of the first.
std::unique_ptr<Source> merged_source(Sources parts);

}  // namespace stipple
