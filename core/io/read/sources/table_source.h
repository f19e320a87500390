#pragma once

#include <memory>

#include "core/io/read/format.h"
#include "core/io/read/sources/bulk_rows.h"
#include "core/io/text/table_layout.h"

namespace stipple {

/// This many rows at the start of a table decide how its numbers are written. So they must be among the first rows
/// where a table is opened without its rest.
inline constexpr std::size_t kTellingRows = 10'000;

/// Returns a source that reads rows of text cells. It finds the header, and passes over titles, comments, repeated
/// headers and totals. If there is a `rest`, the table holds only the first rows of a file, and the others are read
/// when they are needed.
std::unique_ptr<Source> table_source(DelimitedText table, const Opening& opening, std::optional<TableRest> rest = {});

}  // namespace stipple
