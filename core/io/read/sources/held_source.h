#pragma once

#include <memory>

#include "core/io/read/source.h"

namespace stipple {

/// A table in memory as a source.
std::unique_ptr<Source> held_source(std::shared_ptr<const Table> table);

/// The one shape of a setting whose value is WKT. Throws UsageError if it is not valid.
std::unique_ptr<Source> wkt_source(const NamedValue& dataset);

}  // namespace stipple
