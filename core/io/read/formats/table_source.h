#pragma once

#include <memory>

#include "core/io/read/source.h"
#include "core/io/text/table_layout.h"

namespace stipple {

/// Rows of text cells as a source. The delimiter is 0 for a spreadsheet. `expected` is as for TableLayout.
std::unique_ptr<Source> table_source(DelimitedText table, const std::vector<std::string>& expected, Job& job);

}  // namespace stipple
