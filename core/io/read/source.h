#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/io/crs/crs.h"
#include "core/io/data/shapes.h"
#include "core/io/data/table.h"
#include "geometry/base/monitor.h"

namespace stipple {

/// What the user says of how files are written.
struct ReadSettings {
  NamedValue encoding;  ///< This is the code page of text that is not Unicode.
  NamedValue decimal;   ///< This is the decimal mark: "point" or "comma".
  NamedValue crs;       ///< If this has a value, a table's .prj file is not read. With kNoCrs, no source has a CRS.
  NamedValue geometry;  ///< This names the columns of shapes to use where there are several, separated by commas.
};

/// One feature or table row, valid only during the call that it is passed to.
class Row {
 public:
  virtual ~Row() = default;

  /// Returns the feature id, or in a table the number of the row among the rows of data, counted from 1.
  virtual std::int64_t id() const = 0;

  /// Returns what messages call the row, such as "row 7 of 'plot.csv'".
  virtual std::string label() const = 0;

  /// Returns the name of the field.
  virtual const std::string& column(std::size_t field) const = 0;

  /// Returns the cell as a number, or null if it is blank, or nothing if it holds other text. Throws DataError if it
  /// can be read as two different numbers and nothing decides which is meant.
  virtual std::optional<double> try_number(std::size_t field) const = 0;

  /// Returns the cell as text, which is empty if the cell is null.
  virtual std::string text(std::size_t field) const = 0;

  /// Returns the row's geometry. Each call may convert it anew, into the same object.
  virtual const Shapes& shapes() const = 0;

  /// Returns whether the row is a piece of text in a drawing.
  virtual bool is_label() const { return false; }

  /// Returns the cell as a number, or null if it is blank. Throws DataError, with the row and the text, if it is not a
  /// number.
  virtual double number(std::size_t field) const;

  /// Returns what messages call the cell, such as "row 7 of 'plot.csv': '1O' in column 'x'".
  std::string label_of(std::size_t field) const;
};

/// A layer or a table, with the user's filter applied. Every analysis reads its data through this.
///
///     const auto source = open_source(choice, {"points", has_points}, settings, monitor);
///     const std::size_t depth = source->find("depth").value();
///     source->scan({depth}, [&](const Row& row) { depths.push_back(row.number(depth)); });
///
/// It is for one thread, and one scan at a time.
class Source {
 public:
  /// What a layer is to its dataset: a KML folder, a CAD drawing, or in GPX the vertices of another layer's lines.
  enum class Role { Layer, Folder, Drawing, Vertices };

  virtual ~Source() = default;

  std::string layer;  ///< This is its name within the dataset.
  std::string name;   ///< Messages call it this. Any quotes are included.
  std::vector<std::string> fields;
  Crs crs;
  Role role = Role::Layer;
  bool is_literal = false;  ///< If so, it is written out in a setting, as WKT or an extent.

  /// These are warnings about the filter, which open_source() passes on. Unlike remarks, they are whole messages that
  /// are said without the source's name before them.
  std::vector<std::string> doubts;

  /// If this is set, the rows are held in memory after the first scan, and the quicker ways to points are not taken.
  bool is_kept = false;

  bool counts_from_1904 = false;  ///< If so, dates that are numbers of days count from 1904 and not from 1900.

  /// These say what was assumed in opening it. If it is the layer that is used, open_source() says each after its name.
  std::vector<std::pair<Tone, std::string>> remarks;
  template <class... Args>
  void remark(Tone tone, fmt::format_string<Args...> text, Args&&... args) {
    remarks.emplace_back(tone, fmt::format(text, std::forward<Args>(args)...));
  }

  /// These are the names of its columns of shapes, and use_geometry() takes an index among them. The first is in use to
  /// begin with, except in a table where none has a usual name.
  std::vector<std::string> geometries;
  virtual void use_geometry(std::size_t /*index*/) {}

  /// Returns the kind of geometry that the layer declares, or else that of the first feature that has one.
  virtual ShapeKind kind() = 0;

  /// Returns whether any feature is of that kind. A layer that declares its kind is taken at its word.
  virtual bool holds(ShapeKind wanted) { return kind() == wanted; }

  /// Returns whether any feature has a closed line.
  bool holds_ring();

  bool is_empty();

  virtual FieldType field_type(std::size_t field) = 0;
  virtual Temporal temporal_type(std::size_t /*field*/) { return Temporal::None; }

  /// Returns what stands under the field's name in a table's row of units, if it has such a row.
  virtual std::string_view subtitle(std::size_t /*field*/) const { return {}; }

  /// Returns the unit of length that the row of units gives the field, or else the one in its name.
  std::optional<Unit> field_unit(std::size_t field) const;

  /// Returns two cells of the field that are one number but may be two codes, such as 1.1 and 1.10, if it has any.
  virtual std::optional<std::pair<std::string, std::string>> twin_codes(std::size_t /*field*/) { return std::nullopt; }

  /// Limits later scans to the rows that meet a condition in SQL. It replaces any earlier filter, and an empty
  /// condition lets all rows through. Throws UsageError if the condition cannot be used.
  virtual void filter(const NamedValue& condition) = 0;

  /// Visits each row that passes the filter, in order. Only the `needed` fields may be read.
  virtual void scan(const std::vector<std::size_t>& needed, const std::function<void(const Row&)>& visit) = 0;

  /// Returns whether any row passes the test, and stops at the first that does.
  bool any(const std::vector<std::size_t>& needed, const std::function<bool(const Row&)>& test);

  /// Returns one point for each feature, null where it has none, if the format has a quicker way to those than scan().
  /// Otherwise it returns nothing, and the caller scans.
  virtual std::optional<std::vector<Vec2>> bare_points() { return std::nullopt; }

  /// Does the same for points whose coordinates are plain numbers in two fields.
  virtual std::optional<std::vector<Vec2>> bare_pairs(std::size_t /*x*/, std::size_t /*y*/) { return std::nullopt; }

  std::vector<std::size_t> all_fields() const;

  /// Returns the field that has exactly this name. Failing that it ignores case, spacing and punctuation, and then also
  /// a unit after the field's name. Throws DataError if two fields fit equally well.
  std::optional<std::size_t> find(std::string_view wanted) const;

  /// Returns the field of the first of the names that find() finds. The names are separated by spaces.
  std::optional<std::size_t> find_any(std::string_view names) const;

  /// Returns the field that the setting names, or nothing if the setting is not given. Throws DataError if there is no
  /// such field.
  std::optional<std::size_t> field_for(const NamedValue& setting) const;
};

/// Ends the filter, and counts all rows.
std::size_t count_unfiltered(Source& source);

/// Returns those of the fields that have a value, as a list for scan().
std::vector<std::size_t> present(std::initializer_list<std::optional<std::size_t>> fields);

/// Returns the error for a cell that should be a number and is not.
DataError garbled_number(const Row& row, std::size_t field);

/// Returns the error for a cell such as 1,234, which names the `decimal` setting as the remedy.
DataError ambiguous_number(const Row& row, std::size_t field, const NamedValue& decimal);

}  // namespace stipple
