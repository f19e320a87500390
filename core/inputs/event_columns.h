#pragma once

// What an input says of each event besides where it is.
//
// The columns have one entry for each record, and never change. The events themselves carry only their weight and their
// row (geometry/base/columns.h), by which any other column is looked up after they have been filtered and sorted. To
// add a column, name its field in ColumnSettings, give it a member in EventColumns, and read it in ColumnReader::add().

#include <map>
#include <string>
#include <vector>

#include "core/inputs/attitudes.h"
#include "core/inputs/categories.h"
#include "core/inputs/time/times.h"
#include "core/io/read/open_source.h"

namespace stipple {

struct ColumnSettings {
  /// This says how much of each record's identity is kept: nothing, its id, or its id and all its fields.
  enum class Identity { None, Id, Fields };

  NamedValue weight{};
  NamedValue mark{};
  Identity identity = Identity::None;
  NamedValue type{};
  NamedValue compartment{};
  /// The events may lack these, which can also be fields of the window.
  NamedValue plot{};
  NamedValue subject{};
  NamedValue group{};
  TimeSettings time{};
  AttitudeSettings attitude{};
  NamedValue offset{};
  /// These are read as names if the events have them, to tell whether the user may have overlooked something.
  std::vector<std::string> telltales{};

  /// Says whether the events must carry their rows. A weight alone goes with them, and needs none.
  bool needs_rows() const { return mark || type || time.field || identity != Identity::None; }
};

/// A column that was not asked for is empty. A blank number is null.
struct EventColumns {
  std::string source;  ///< This names the layer in messages.
  std::string held;    ///< If the layer is in memory, this is its name there.
  std::vector<double> weights{};
  std::vector<double> marks{};
  std::vector<std::int64_t> ids{};
  std::vector<Column> fields{};
  Categories types{};
  Categories compartments{};
  Categories plots{};
  Categories subjects{};
  Categories groups{};
  Times times{};
  std::vector<Vec3> poles{};
  std::vector<double> offsets{};
  std::optional<Unit> offset_unit{};  ///< The field of offsets states this.
  std::map<std::string, Categories> telltales{};

  /// Gives a table's rows the fields and the `source_id` of these rows. A field whose name the table has already
  /// is renamed, with a notice. Where `source_id` is optional, the input's own field of that name or `fid` serves as
  /// it.
  void copy_to(Table& table, const Rows& rows, Monitor& monitor) const;
};

/// Fills the columns during a scan of a source.
class ColumnReader {
 public:
  /// Throws DataError if the source lacks a field that the settings name. The monitor must outlive this.
  ColumnReader(Source& source, const SourceChoice& dataset, const ColumnSettings& settings, Monitor& monitor);

  /// Returns the fields that add() reads.
  const std::vector<std::size_t>& needed() const { return needed_; }
  /// Says whether add() does nothing, so that a quicker way to the positions may be taken.
  bool is_idle() const { return needed_.empty() && !with_ids_; }
  /// Throws DataError for a weight or a mark that is no number, or a weight that is negative.
  void add(const Row& row);
  EventColumns finish() &&;

 private:
  void add_field(const Row& row, std::size_t field);

  Monitor& monitor_;
  std::optional<std::size_t> weight_;
  std::optional<std::size_t> mark_;
  std::optional<std::size_t> offset_;
  struct Named {
    CategoryReader reader;
    std::string label;
    Categories EventColumns::*column;
  };
  std::vector<Named> named_;
  std::map<std::string, CategoryReader> telltales_;
  TimeSettings time_;
  std::optional<DateReader> dates_;
  std::optional<AttitudeReader> attitudes_;
  bool with_ids_;
  std::vector<std::size_t> needed_;
  EventColumns columns_;
};

}  // namespace stipple
