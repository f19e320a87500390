#include "core/io/read/sources/table_source.h"

#include <cassert>
#include <map>
#include <set>

#include "core/io/read/sources/row_filter.h"
#include "core/io/text/column_names.h"
#include "core/io/text/notations.h"
#include "core/io/text/number_text.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

/// It is its own Row, at the row being scanned.
class TableSource : public Source, private Row {
 public:
  TableSource(DelimitedText table, const Opening& opening, std::optional<TableRest> rest)
      : cells_(std::move(table.cells)),
        delimiter_(table.delimiter),
        layout_(TableLayout::of(cells_, opening.expected)),
        decimal_(opening.settings.decimal),
        monitor_(opening.monitor),
        rest_(std::move(rest)) {
    fields = layout_.names;
    find_geometries();
    find_other_rows();
    if (!has_comments_ || end_ < cells_.rows()) read_rest();
  }

  void use_geometry(std::size_t index) override {
    assert(index < shape_cells_.size());
    read_rest();
    wkt_ = shape_cells_[index].field;
    const std::string first(cells_.at(shape_cells_[index].row, *wkt_));
    if (!srid_.empty() || !srid_of(first).empty()) crs = crs_in_wkt({"the column " + in_quotes(fields[*wkt_]), first});
    srid_ = srid_of(first);
  }

  ShapeKind kind() override {
    for (row_ = layout_.first_row; wkt_ && row_ < cells_.rows(); ++row_) {
      if (is_data(row_) && shapes().kind() != ShapeKind::None) return shapes_.kind();
    }
    return ShapeKind::None;
  }

  bool holds(ShapeKind wanted) override {
    return wkt_ && any({}, [&](const Row& row) { return row.shapes().holds(wanted); });
  }

  FieldType field_type(std::size_t field) override {
    read_rest();
    std::optional<FieldType> type;
    bool has_words = false;
    for (std::size_t row = layout_.first_row; row < cells_.rows(); ++row) {
      const std::string_view cell = cells_.at(row, field);
      if (!is_data(row) || cell.empty()) continue;
      has_words = true;
      if (is_blank(cell)) continue;
      if (is_code(cell) || !read_number(cell).is_number()) return FieldType::Text;
      type = type == FieldType::Real || cell.find_first_not_of("-0123456789") != std::string_view::npos
                 ? FieldType::Real
                 : FieldType::Integer;
    }
    return type.value_or(has_words ? FieldType::Text : FieldType::Real);
  }

  Temporal temporal_type(std::size_t field) override {
    read_rest();
    bool dates = false;
    bool times = false;
    for (std::size_t row = layout_.first_row; row < cells_.rows(); ++row) {
      if (!is_data(row) || cells_.at(row, field).empty()) continue;
      const auto moment = cells_.is_typed(row, field) ? read_moment(cells_.at(row, field)) : std::nullopt;
      if (!moment || !moment->has_date) return Temporal::None;
      (moment->has_time ? times : dates) = true;
    }
    return times ? Temporal::DateTime : dates ? Temporal::Date : Temporal::None;
  }

  std::string_view subtitle(std::size_t field) const override {
    return layout_.units ? cells_.at(*layout_.units, field) : "";
  }

  /// Two cells are twins if their fractions differ only in zeros at the end. The first pass collects the cells that
  /// have such zeros, and the second looks for another spelling of one.
  std::optional<std::pair<std::string, std::string>> twin_codes(std::size_t field) override {
    read_rest();
    const auto stem = [](std::string_view cell) { return cell.substr(0, cell.find_last_not_of('0') + 1); };
    const auto is_fraction = [&](std::size_t row) {
      const std::size_t mark = stem(cells_.at(row, field)).find_first_of(".,");
      return mark != std::string_view::npos && mark + 1 < stem(cells_.at(row, field)).size() && is_data(row);
    };

    std::map<std::string_view, std::string_view> padded;
    for (std::size_t row = layout_.first_row; row < cells_.rows(); ++row) {
      if (const auto cell = cells_.at(row, field); cell.ends_with('0') && is_fraction(row))
        padded.emplace(stem(cell), cell);
    }
    for (std::size_t row = layout_.first_row; row < cells_.rows() && !padded.empty(); ++row) {
      const std::string_view cell = cells_.at(row, field);
      const auto twin = padded.find(stem(cell));
      if (twin != padded.end() && twin->second != cell && is_fraction(row))
        return {{std::string(cell), std::string(twin->second)}};
    }
    return std::nullopt;
  }

  void filter(const NamedValue& condition) override { filter_ = RowFilter::of(*this, condition); }

  void scan(const std::vector<std::size_t>& /*needed*/, const std::function<void(const Row&)>& visit) override {
    each_row([&] {
      if (!filter_ || filter_->passes(*this)) visit(*this);
    });
    if (!std::exchange(reported_, true)) report_other_rows();
  }

  std::optional<std::vector<Vec2>> bare_pairs(std::size_t x, std::size_t y) override {
    if (!rest_ || is_kept || filter_ || delimiter_ == ' ' || is_decimal(x, '.') != true || is_decimal(y, '.') != true)
      return std::nullopt;

    std::vector<Vec2> points;
    for (std::size_t row = layout_.first_row; row < cells_.rows(); ++row) {
      if (!is_data(row)) continue;
      const std::optional<double> across = coordinate_in(cells_.at(row, x));
      const std::optional<double> up = coordinate_in(cells_.at(row, y));
      if (!across || !up || cells_.filled_width(row) > fields.size()) return std::nullopt;
      points.push_back({*across, *up});
    }

    if (!add_bulk_rows(*rest_, {delimiter_, fields.size(), x, y}, points, monitor_)) return std::nullopt;
    if (!std::exchange(reported_, true)) report_other_rows();
    return points;
  }

 private:
  /// A column with a usual name holds shapes if any of its cells does, and another if its first value does.
  void find_geometries() {
    constexpr std::size_t kFirstRows = 200;
    const std::vector<std::string> usual = split(kWktNames, " ");
    bool has_usual = false;
    for (const bool named_so : {true, false}) {
      for (std::size_t field = 0; field < fields.size(); ++field) {
        if ((std::find(usual.begin(), usual.end(), name_key(fields[field])) != usual.end()) != named_so) continue;
        if (named_so) read_rest();
        const std::size_t end = named_so ? cells_.rows() : std::min(cells_.rows(), layout_.first_row + kFirstRows);
        std::size_t row = layout_.first_row;
        while (row < end && (named_so ? !looks_like_wkt(cells_.at(row, field)) : is_blank(cells_.at(row, field))))
          ++row;
        if (row >= end || !looks_like_wkt(cells_.at(row, field))) continue;
        geometries.push_back(fields[field]);
        shape_cells_.push_back({row, field});
        has_usual = has_usual || named_so;
      }
    }
    if (has_usual) TableSource::use_geometry(0);
  }

  void read_rest() {
    if (!rest_) return;
    cells_ = rest_->whole_table();
    rest_.reset();
    find_other_rows();
  }

  void find_other_rows() {
    // A # starts a comment, unless every row has one: then it is part of a name.
    for (std::size_t row = layout_.first_row; row < cells_.rows() && !has_comments_; ++row) {
      has_comments_ = !is_comment(cells_.at(row, 0)) && !repeats_header(row);
    }
    for (end_ = cells_.rows(); end_ > layout_.first_row + 1 && is_total(cells_, end_ - 1);) --end_;
  }

  bool repeats_header(std::size_t row) const {
    for (std::size_t field = 0; layout_.header && field < fields.size(); ++field) {
      if (cells_.at(row, field) != cells_.at(*layout_.header, field)) return false;
    }
    return layout_.header.has_value();
  }
  bool is_data(std::size_t row) const {
    return row < end_ && !(has_comments_ && is_comment(cells_.at(row, 0))) && !repeats_header(row);
  }

  /// A row that may have been meant as data gets a warning, and the others a notice.
  void report_other_rows() {
    std::size_t plain = layout_.first_row - (layout_.header ? 1 : 0);
    std::vector<std::string> doubtful;
    for (std::size_t row = layout_.first_row; row < cells_.rows(); ++row) {
      if (is_data(row)) continue;
      bool numeric = false;
      for (std::size_t field = 0; field < fields.size(); ++field)
        numeric = numeric || read_number(cells_.at(row, field)).is_number();
      if (numeric && !repeats_header(row) && (row >= end_ || cells_.width(row) == fields.size())) {
        doubtful.emplace_back(cells_.at(row, 0));
      } else {
        ++plain;
      }
    }

    if (plain > 0)
      monitor_.notice("{}: passed over {} of titles, units, comments or repeated headers", name, counted(plain, "row"));
    if (!doubtful.empty()) {
      monitor_.warning("{}: passed over {} as comments or totals: {}; if they are data, rename them", name,
                       counted(doubtful.size(), "row"), listed(doubtful));
    }
  }

  void each_row(const std::function<void()>& visit) {
    id_ = 0;
    for (row_ = layout_.first_row; row_ < cells_.rows(); ++row_) {
      if (row_ == kTellingRows) read_rest();
      if (!is_data(row_)) continue;
      if (++id_ % 65536 == 0) monitor_.check();
      // With too many cells, or too few between spaces, there is no telling which belongs to which column.
      const std::size_t width = cells_.filled_width(row_);
      if (width > fields.size() || (delimiter_ == ' ' && width < fields.size())) {
        throw DataError(
            "{} has {} but the table has {}; put quotes around text or decimal commas that contain the "
            "separator, and NA in gaps",
            label(), counted(width, "cell"), counted(fields.size(), "column"));
      }
      visit();
    }
  }

  /// Returns whether a separator that could be either is a decimal mark in this column. The user's setting decides, or
  /// else the column's other cells, or else the whole table's, or else custom. It returns nothing if all those leave it
  /// open.
  std::optional<bool> is_decimal(std::size_t field, char separator) const {
    if (decimal_) return decimal_.is(separator == '.' ? "point" : "comma");
    const auto evidence = [&](std::size_t first, std::size_t past, char mark) {
      SeparatorEvidence seen;
      for (std::size_t row = layout_.first_row; row < std::min(cells_.rows(), kTellingRows); ++row) {
        for (std::size_t column = first; column < past; ++column) {
          if (!cells_.is_typed(row, column)) seen.add(cells_.at(row, column), mark);
        }
      }
      return seen;
    };

    // Points group thousands only where commas are decimal marks; otherwise 1.100.200 is some code.
    if (separator == '.' && !evidence(0, fields.size(), ',').as_decimal) return true;
    for (const SeparatorEvidence seen :
         {evidence(field, field + 1, separator), evidence(0, fields.size(), separator)}) {
      if (seen.as_decimal != seen.as_grouping) return seen.as_decimal;
    }

    const char other = separator == '.' ? ',' : '.';
    const bool customary = separator == '.' || delimiter_ == ';';
    const bool rival =
        delimiter_ == ',' ? evidence(field, field + 1, other).as_decimal : evidence(0, fields.size(), other).as_decimal;
    return customary && !rival ? std::optional(true) : std::nullopt;
  }

  std::int64_t id() const override { return id_; }
  std::string label() const override { return fmt::format("row {} of {}", cells_.line(row_), name); }
  std::string text(std::size_t field) const override { return std::string(cells_.at(row_, field)); }

  const std::string& column(std::size_t field) const override { return fields[field]; }

  /// As a weight or an effort, a workbook's elapsed time is a number of hours.
  double number(std::size_t field) const override {
    const std::string_view cell = cells_.at(row_, field);
    const bool is_clock = cells_.is_typed(row_, field) && cell.find(':') != std::string_view::npos;
    const auto time = is_clock ? read_moment(cell) : std::nullopt;
    if (!time || time->has_date) return Row::number(field);
    if (hours_.insert(field).second) monitor_.notice("{} and its like are read as hours", label_of(field));
    return time->seconds() / 3600;
  }

  std::optional<double> try_number(std::size_t field) const override {
    const std::string_view cell = cells_.at(row_, field);
    if (cells_.is_typed(row_, field)) return plain_number(cell);
    const NumberReading reading = read_number(cell);
    if (!reading.is_number() && !is_blank(cell)) return std::nullopt;
    if (!reading.ambiguous()) return reading.point.value_or(reading.comma.value_or(kNull));

    // A cell such as 1,234 has two readings. The choice is made, and said, once for each column and separator.
    const char separator = cell.find(',') == std::string_view::npos ? '.' : ',';
    auto known = marks_.find({field, separator});
    if (known == marks_.end()) {
      const std::optional<bool> decimal = is_decimal(field, separator);
      if (!decimal) throw ambiguous_number(*this, field, decimal_);
      known = marks_.emplace(std::pair(field, separator), *decimal).first;
      if (!*decimal || separator == ',' || (delimiter_ == 0 && !decimal_)) {
        monitor_.say(*decimal ? Tone::Notice : Tone::Warning,
                     fmt::format("{}: {} and its like are read with a {}", label(), in_quotes(cell),
                                 !*decimal          ? "thousands separator"
                                 : separator == ',' ? "decimal comma"
                                                    : "decimal point"));
      }
    }
    return (known->second == (separator == '.') ? reading.point : reading.comma).value_or(kNull);
  }

  const Shapes& shapes() const override {
    shapes_.clear();
    if (wkt_ && !is_blank(cells_.at(row_, *wkt_)) && !shapes_.add_wkt(text(*wkt_))) {
      throw DataError("{}: {} is not valid WKT or WKB; correct it or leave it blank", label(), in_quotes(text(*wkt_)));
    }
    if (const auto srid = wkt_ ? srid_of(cells_.at(row_, *wkt_)) : ""; !srid.empty() && srid != srid_)
      throw DataError("{} has the SRID {}, unlike the first shape; bring all into one CRS", label(), in_quotes(srid));
    return shapes_;
  }

  Cells cells_;
  char delimiter_;
  TableLayout layout_;
  const NamedValue& decimal_;
  Monitor& monitor_;
  std::optional<TableRest> rest_;
  struct Place {
    std::size_t row;
    std::size_t field;
  };
  std::vector<Place> shape_cells_;  ///< This holds the first cell with a shape in each of the geometries.
  std::optional<std::size_t> wkt_;
  std::string srid_;
  bool has_comments_ = false;
  bool reported_ = false;
  std::size_t end_ = 0;  ///< Rows of totals start here.
  std::optional<RowFilter> filter_;
  std::size_t row_ = 0;
  std::int64_t id_ = 0;
  mutable std::map<std::pair<std::size_t, char>, bool> marks_;
  mutable std::set<std::size_t> hours_;
  mutable Shapes shapes_;
};

}  // namespace

std::unique_ptr<Source> table_source(DelimitedText table, const Opening& opening, std::optional<TableRest> rest) {
  return std::make_unique<TableSource>(std::move(table), opening, std::move(rest));
}

}  // namespace stipple
