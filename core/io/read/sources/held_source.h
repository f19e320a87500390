#pragma once

#include <memory>

#include "core/io/read/source.h"

namespace stipple {

/// Returns a source that reads a table in memory. The table must not be null.
std::unique_ptr<Source> held_source(std::shared_ptr<const Table> table);

/// Returns a source whose one row is the shape that a setting gives as WKT. Throws UsageError if that is not valid.
std::unique_ptr<Source> wkt_source(const NamedValue& dataset);

}  // namespace stipple
