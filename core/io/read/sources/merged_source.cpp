#include "core/io/read/sources/merged_source.h"

#include <cassert>

#include "core/io/read/sources/row_filter.h"

namespace stipple {
namespace {

/// It is its own Row, which stands for the row of the part being scanned.
class MergedSource : public Source, private Row {
 public:
  explicit MergedSource(Sources parts) : parts_(std::move(parts)) {
    crs = parts_[0]->crs;
    for (const auto& part : parts_) {
      for (std::size_t field = 0; field < part->fields.size(); ++field) {
        const auto known = std::find(fields.begin(), fields.end(), part->fields[field]);
        if (known == fields.end()) {
          fields.push_back(part->fields[field]);
          types_.push_back(part->field_type(field));
        } else if (FieldType& type = types_[static_cast<std::size_t>(known - fields.begin())];
                   type != part->field_type(field)) {
          type =
              type == FieldType::Text || part->field_type(field) == FieldType::Text ? FieldType::Text : FieldType::Real;
        }
      }
    }
  }

  ShapeKind kind() override { return ShapeKind::Point; }
  FieldType field_type(std::size_t field) override { return types_[field]; }
  void filter(const NamedValue& condition) override { filter_ = RowFilter::of(*this, condition); }

  void scan(const std::vector<std::size_t>& /*needed*/, const std::function<void(const Row&)>& visit) override {
    id_ = 0;
    for (const auto& part : parts_) {
      places_.clear();
      for (const std::string& field : fields) {
        const auto found = std::find(part->fields.begin(), part->fields.end(), field);
        places_.push_back(found == part->fields.end() ? kAbsent
                                                      : static_cast<std::size_t>(found - part->fields.begin()));
      }
      part->scan(part->all_fields(), [&](const Row& row) {
        row_ = &row;
        ++id_;
        if (!filter_ || filter_->passes(*this)) visit(*this);
      });
    }
  }

 private:
  static constexpr std::size_t kAbsent = SIZE_MAX;

  std::int64_t id() const override { return id_; }
  std::string label() const override { return row_->label(); }
  const std::string& column(std::size_t field) const override { return fields[field]; }
  std::optional<double> try_number(std::size_t field) const override {
    return places_[field] == kAbsent ? kNull : row_->try_number(places_[field]);
  }
  std::string text(std::size_t field) const override {
    return places_[field] == kAbsent ? "" : row_->text(places_[field]);
  }
  const Shapes& shapes() const override { return row_->shapes(); }

  Sources parts_;
  std::vector<FieldType> types_;
  std::optional<RowFilter> filter_;
  std::vector<std::size_t> places_;  ///< Entry i is the index of field i in the part being scanned, or kAbsent.
  const Row* row_ = nullptr;
  std::int64_t id_ = 0;
};

}  // namespace

std::unique_ptr<Source> merged_source(Sources parts) {
  assert(!parts.empty());
  return std::make_unique<MergedSource>(std::move(parts));
}

}  // namespace stipple
