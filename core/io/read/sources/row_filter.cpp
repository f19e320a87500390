#include "core/io/read/sources/row_filter.h"

#include <ogr_feature.h>

#include "core/io/gdal_errors.h"
#include "core/io/text/text.h"

namespace stipple {

std::optional<RowFilter> RowFilter::of(Source& source, const NamedValue& condition, bool any_case) {
  if (!condition) return std::nullopt;
  RowFilter filter;
  filter.any_case_ = any_case;
  const std::string text = any_case ? lower(condition.value) : condition.value;
  std::vector<FieldType> types;
  for (const std::size_t field : source.all_fields()) types.push_back(source.field_type(field));

  // Dates are compared as dates, however they are written, unless the condition treats them as text.
  for (const std::size_t field : source.all_fields()) {
    const Temporal temporal = types[field] == FieldType::Text ? source.temporal_type(field) : Temporal::None;
    if (temporal == Temporal::Date || temporal == Temporal::DateTime) filter.dates_.insert(field);
  }
  if (!filter.dates_.empty() && !filter.compile(source, types, text).empty()) filter.dates_.clear();
  if (const std::string reason = filter.compile(source, types, text); !reason.empty())
    throw unusable_filter(source, condition, reason);

  // Codes such as 1.1 and 1.10 are compared as text, if the condition has them in quotes.
  for (const auto& [index, type] : std::vector(filter.used_)) {
    const auto field = static_cast<std::size_t>(index);
    const auto twins = type == FieldType::Real ? source.twin_codes(field) : std::nullopt;
    if (!twins) continue;
    types[field] = FieldType::Text;
    if (filter.compile(source, types, text).empty()) continue;
    types[field] = type;
    filter.compile(source, types, text);
    source.doubts.push_back(
        fmt::format("{} takes {} and {} in column {} for one number; if they are codes, put them in "
                    "single quotes",
                    condition, twins->first, twins->second, in_quotes(source.fields[field])));
  }
  return filter;
}

std::string RowFilter::compile(const Source& source, const std::vector<FieldType>& types,
                               const std::string& condition) {
  const std::shared_ptr<OGRFeatureDefn> schema(new OGRFeatureDefn, [](OGRFeatureDefn* p) { p->Release(); });
  schema->Reference();
  for (std::size_t field = 0; field < types.size(); ++field) {
    OGRFieldDefn definition(source.fields[field].c_str(), dates_.contains(field)            ? OFTDateTime
                                                          : types[field] == FieldType::Text ? OFTString
                                                          : types[field] == FieldType::Real ? OFTReal
                                                                                            : OFTInteger64);
    schema->AddFieldDefn(&definition);
  }
  feature_.reset(new OGRFeature(schema.get()), [schema](OGRFeature* p) { delete p; });
  query_ = std::make_shared<OGRFeatureQuery>();
  used_.clear();

  const GdalErrors errors;
  if (query_->Compile(schema.get(), condition.c_str()) != OGRERR_NONE) return errors.failure();
  const CPLStringList used(query_->GetUsedFields());
  for (int i = 0; i < used.size(); ++i) {
    if (const int index = schema->GetFieldIndex(used[i]); index >= 0)
      used_.emplace_back(index, types[static_cast<std::size_t>(index)]);
  }
  return "";
}

bool RowFilter::passes(const Row& row) const {
  feature_->SetFID(row.id());
  for (const auto& [index, type] : used_) {
    const auto field = static_cast<std::size_t>(index);
    if (type == FieldType::Text ? row.text(field).empty() : std::isnan(row.number(field))) {
      feature_->SetFieldNull(index);
    } else if (type == FieldType::Text) {
      feature_->SetField(index,
                         (any_case_ && !dates_.contains(field) ? lower(row.text(field)) : row.text(field)).c_str());
    } else {
      feature_->SetField(index, row.number(field));
    }
  }
  return query_->Evaluate(feature_.get()) != 0;
}

UsageError unusable_filter(const Source& source, const NamedValue& condition, const std::string& reason) {
  return UsageError("{} {} cannot be used on {} ({}); its fields are {}", condition, in_quotes(condition.value),
                    source.name, without_sql(reason), listed(source.fields));
}

}  // namespace stipple
