#pragma once

#include <cstdio>
#include <string>

#include "core/io/data/table.h"

namespace stipple {

/// Writes the fields as CSV, with every digit of each number. Throws DataError if the file does not take it all.
void write_csv(const Table& table, char separator, std::FILE* file, Monitor& monitor);

/// The text, with an apostrophe before it if a spreadsheet would take it for a formula.
std::string defused(const std::string& text);

}  // namespace stipple
