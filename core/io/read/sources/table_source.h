#pragma once

#include <memory>

#include "core/io/read/format.h"
#include "core/io/text/table_layout.h"

namespace stipple {

/// Rows of text cells as a source. The delimiter is 0 for a spreadsheet.
std::unique_ptr<Source> table_source(DelimitedText table, const Opening& opening);

}  // namespace stipple
