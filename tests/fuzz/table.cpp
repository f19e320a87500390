// Any bytes are refused, or read as a table whose numbers are finite or blank.

#include <cstdint>
#include <cstdlib>

#include "core/inputs/points/point_records.h"
#include "core/io/read/formats/table_source.h"
#include "core/io/text/text_encoding.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace stipple;
  Monitor monitor;
  Job job{Arguments({}, {}), monitor};
  const std::vector<std::string> expected{"x", "y", "wkt"};
  try {
    const auto source =
        table_source(split_table(decode_text({data, data + size}, "", "bytes", monitor), expected), expected, job);
    for (std::size_t field = 0; field < source->fields.size(); ++field) {
      source->field_type(field);
      source->field_unit(field);
    }
    source->scan({}, [&](const Row& row) {
      if (!source->fields.empty() && std::isinf(row.number(source->fields.size() - 1))) std::abort();
    });
    read_points(*source, job);
  } catch (const DataError&) {
    return 0;
  }
  return 0;
}
