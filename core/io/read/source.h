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
  NamedValue encoding;  ///< A code page.
  NamedValue decimal;   ///< "point" or "comma".
  NamedValue crs;       ///< If it has a value, a table's .prj file is not read; with kNoCrs, no source has a CRS.
  NamedValue geometry;  ///< The names of the columns of shapes to use where there are several, separated by commas.
};

/// One feature or table row, valid only during the call that it is passed to.
class Row {
 public:
  virtual ~Row() = default;

  /// The feature id; in a table, the place among the rows of data, from 1.
  virtual std::int64_t id() const = 0;

  /// For messages: "row 7 of 'plot.csv'".
  virtual std::string label() const = 0;
  virtual const std::string& column(std::size_t field) const = 0;

  /// Null if blank, and nothing if it is other text. Throws DataError if it can be read in two ways.
  virtual std::optional<double> try_number(std::size_t field) const = 0;

  /// Empty if null.
  virtual std::string text(std::size_t field) const = 0;
  virtual const Shapes& shapes() const = 0;

  /// Whether it is a piece of text in a drawing.
  virtual bool is_label() const { return false; }

  /// Null if blank. Throws DataError, with the row and the text, if it is not a number.
  virtual double number(std::size_t field) const;

  /// "row 7 of 'plot.csv': '1O' in column 'x'".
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

  std::string layer;  ///< Its name within the dataset.
  std::string name;   ///< For messages, with its quotes.
  std::vector<std::string> fields;
  Crs crs;
  Role role = Role::Layer;
  bool is_literal = false;          ///< It is written out in a setting, as WKT or an extent.
  std::vector<std::string> doubts;  ///< Warnings about the filter.
  bool counts_from_1904 = false;    ///< Whether its dates do, where they are numbers of days.

  /// What was assumed in opening it. That is said, after its name, if it is the layer that is used.
  std::vector<std::pair<Tone, std::string>> remarks;
  template <class... Args>
  void remark(Tone tone, fmt::format_string<Args...> text, Args&&... args) {
    remarks.emplace_back(tone, fmt::format(text, std::forward<Args>(args)...));
  }

  /// The names of its columns of shapes. The first is in use to begin with, unless a table gives it an unusual name.
  std::vector<std::string> geometries;
  virtual void use_geometry(std::size_t /*index*/) {}

  /// The kind of geometry, as declared or else as in the first feature that has one.
  virtual ShapeKind kind() = 0;

  /// Whether any feature may be of that kind.
  virtual bool holds(ShapeKind wanted) { return kind() == wanted; }

  /// Whether any feature is a closed line.
  bool holds_ring();
  bool is_empty();

  virtual FieldType field_type(std::size_t field) = 0;
  virtual Temporal temporal_type(std::size_t /*field*/) { return Temporal::None; }

  /// What stands under the field's name, in a row of units.
  virtual std::string_view subtitle(std::size_t /*field*/) const { return {}; }
  std::optional<Unit> field_unit(std::size_t field) const;

  /// Two cells of the field that are one number but may be two codes, as 1.1 and 1.10.
  virtual std::optional<std::pair<std::string, std::string>> twin_codes(std::size_t /*field*/) { return std::nullopt; }

  /// An empty condition ends the filter. Throws UsageError if it cannot be used.
  virtual void filter(const NamedValue& condition) = 0;

  /// Visits each row. Only the fields listed may be read.
  virtual void scan(const std::vector<std::size_t>& needed, const std::function<void(const Row&)>& visit) = 0;

  /// Whether any row passes the test. It stops at the first.
  bool any(const std::vector<std::size_t>& needed, const std::function<bool(const Row&)>& test);

  /// One point per feature, null where there is none, if the format has a quicker way to those than scan().
  virtual std::optional<std::vector<Vec2>> bare_points() { return std::nullopt; }

  /// The same of two fields that hold plain numbers.
  virtual std::optional<std::vector<Vec2>> bare_pairs(std::size_t /*x*/, std::size_t /*y*/) { return std::nullopt; }

  std::vector<std::size_t> all_fields() const;

  /// The field with this name: exactly, or else apart from case, spacing and a unit. Throws if several fit equally.
  std::optional<std::size_t> find(std::string_view wanted) const;

  /// Returns the field of the first of the names that find() finds. The names are separated by spaces.
  std::optional<std::size_t> find_any(std::string_view names) const;

  /// The field that the setting names, if it is given. Throws DataError if there is no such field.
  std::optional<std::size_t> field_for(const NamedValue& setting) const;
};

/// Ends the filter, and counts all rows.
std::size_t count_unfiltered(Source& source);

/// The fields that are there.
std::vector<std::size_t> present(std::initializer_list<std::optional<std::size_t>> fields);

/// The errors for a cell that should be a number.
DataError garbled_number(const Row& row, std::size_t field);
DataError ambiguous_number(const Row& row, std::size_t field, const NamedValue& decimal);

}  // namespace stipple
