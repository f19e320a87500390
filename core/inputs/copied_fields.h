#pragma once

#include <string>
#include <vector>

#include "core/io/read/source.h"

namespace stipple {

/// The fields of an input, on their way into a result.
class CopiedFields {
 public:
  /// A field that has one of the `new_names` is renamed, with a notice.
  CopiedFields(Source& source, const std::vector<std::string>& new_names, Monitor& monitor);

  /// All fields of the row must be readable.
  void add(const Row& row);
  /// The table must have one block, with a row for each that was added.
  void move_to(Table& table);

 private:
  std::vector<Column> columns_;
};

}  // namespace stipple
