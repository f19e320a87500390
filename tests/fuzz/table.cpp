// Any bytes are refused, or read as a table whose numbers are finite or blank.

#include <cstdint>
#include <cstdlib>

#include "core/inputs/points/point_records.h"
#include "core/inputs/transects/distance_column.h"
#include "core/io/read/sources/table_source.h"
#include "core/io/text/text_encoding.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace stipple;
  Monitor monitor;
  const Reading reading;
  const NamedValue dataset;
  const Opening opening{dataset, reading.files, {"x", "y", "lon", "lat", "wkt"}, monitor};
  try {
    const auto source = table_source(
        split_table(decode_text({data, data + size}, {}, "bytes", monitor), opening.expected, monitor), opening);
    for (std::size_t field = 0; field < source->fields.size(); ++field) {
      source->field_type(field);
      source->field_unit(field);
      source->temporal_type(field);
      source->twin_codes(field);
    }
    if (!source->geometries.empty()) source->use_geometry(source->geometries.size() - 1);
    source->scan({}, [&](const Row& row) {
      if (!source->fields.empty() && std::isinf(row.try_number(source->fields.size() - 1).value_or(0))) std::abort();
    });
    read_points(*source, reading, monitor);
    if (source->fields.empty()) return 0;
    DistanceColumn dates(*source, source->fields.size() - 1, TimeAxis{{.day_first = 0, .has_date = true}});
    source->scan({}, [&](const Row& row) { dates.read(row); });
    dates.distances(monitor);
  } catch (const DataError&) {
    return 0;
  } catch (const UsageError&) {
    return 0;
  }
  return 0;
}
