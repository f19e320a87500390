#pragma once

#include <memory>

#include "core/io/read/format.h"
#include "core/io/read/sources/bulk_rows.h"
#include "core/io/text/table_layout.h"

namespace stipple {

/// The rows that a table's start must hold, as they decide how its numbers are written.
inline constexpr std::size_t kTellingRows = 10'000;

/// Rows of text cells as a source. The delimiter is 0 for a spreadsheet.
std::unique_ptr<Source> table_source(DelimitedText table, const Opening& opening, std::optional<TableRest> rest = {});

}  // namespace stipple
