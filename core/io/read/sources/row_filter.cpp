#include "core/io/read/sources/row_filter.h"

#include <ogr_feature.h>

#include "core/io/gdal_errors.h"
#include "core/io/text/text.h"

namespace stipple {

RowFilter::RowFilter(Source& source, const Setting& condition) : query_(std::make_shared<OGRFeatureQuery>()) {
  const std::shared_ptr<OGRFeatureDefn> schema(new OGRFeatureDefn, [](OGRFeatureDefn* p) { p->Release(); });
  schema->Reference();
  std::vector<FieldType> types;
  for (const std::string& field : source.fields) {
    const FieldType type = types.emplace_back(source.field_type(types.size()));
    OGRFieldDefn definition(field.c_str(), type == FieldType::Text   ? OFTString
                                           : type == FieldType::Real ? OFTReal
                                                                     : OFTInteger64);
    schema->AddFieldDefn(&definition);
  }
  feature_.reset(new OGRFeature(schema.get()), [schema](OGRFeature* p) { delete p; });
  const GdalErrors errors;
  if (query_->Compile(schema.get(), condition.value.c_str()) != OGRERR_NONE)
    throw unusable_filter(source, condition, errors.failure());
  const CPLStringList used(query_->GetUsedFields());
  for (int i = 0; i < used.size(); ++i) {
    if (const int index = schema->GetFieldIndex(used[i]); index >= 0)
      used_.emplace_back(index, types[static_cast<std::size_t>(index)]);
  }
}

bool RowFilter::passes(const Row& row) const {
  feature_->SetFID(row.id());
  for (const auto& [index, type] : used_) {
    const auto field = static_cast<std::size_t>(index);
    if (type == FieldType::Text ? row.text(field).empty() : std::isnan(row.number(field))) {
      feature_->SetFieldNull(index);
    } else if (type == FieldType::Text) {
      feature_->SetField(index, row.text(field).c_str());
    } else {
      feature_->SetField(index, row.number(field));
    }
  }
  return query_->Evaluate(feature_.get()) != 0;
}

UsageError unusable_filter(const Source& source, const Setting& condition, const std::string& reason) {
  return UsageError("{} {} cannot be used on {} ({}); its fields are {}", condition, in_quotes(condition.value),
                    source.name, reason, listed(source.fields));
}

}  // namespace stipple
