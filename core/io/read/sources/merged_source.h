#pragma once

#include "core/io/read/format.h"

namespace stipple {

/// Sources in one CRS as one, with the fields of them all. Its rows are numbered from 1.
std::unique_ptr<Source> merged_source(Sources parts);

}  // namespace stipple
