#pragma once

#include <cstdio>
#include <string>

#include "core/io/data/table.h"

namespace stipple {

/// Writes the table's columns as CSV, without its shapes. Each number has the digits that read back to the same value,
/// and a null is an empty cell. The table must have a column. Throws ClosedPipe if the file is a pipe that nobody reads
/// any more, and DataError if it does not take everything for another reason.
void write_csv(const Table& table, char separator, std::FILE* file, Monitor& monitor);

/// Returns the text, with an apostrophe before it if a spreadsheet would take it for a formula.
std::string defused(const std::string& text);

}  // namespace stipple
