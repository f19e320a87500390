#include "core/inputs/reading.h"

namespace stipple {

Reading Reading::from(const Arguments& args) {
  using namespace option;
  return {{args.named(kEncoding), args.named(kDecimal), args.named(kInputCrs), args.named(kGeometryField)},
          CrsSettings(args.named(kInputCrs), args.named(kCrs), args.named(kUnit)),
          args.named(kXField),
          args.named(kYField)};
}

void check_coordinate_fields(const Arguments& args) {
  args.need(option::kXField, option::kYField);
  args.need(option::kYField, option::kXField);
}

SourceChoice given_area(const option::Dataset& dataset, const Arguments& args) {
  SourceChoice area = dataset.chosen(args);
  if (area.path.is("hull") || area.path.is("bbox"))
    throw UsageError("{} {} is for mapped points; here give polygons", area.path, area.path.value);
  return area;
}

}  // namespace stipple
