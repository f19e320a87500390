// Any string is refused, or parses to something that survives being written and parsed again.

#include <cstdint>
#include <cstdlib>

#include "core/analyses/run.h"
#include "core/io/text/connection.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace stipple;
  const std::string text = std::string(Connection::kPrefix) + std::string(data, data + size);
  without_password(text);
  try {
    Connection connection = Connection::parse(text);
    if (Connection::parse(connection.text()) != connection) std::abort();
    // GDAL would take a CRS for the name of a file, and read it.
    std::erase_if(connection.options, [](const auto& entry) { return lower(entry.first).ends_with("crs"); });
    Monitor monitor;
    const Run checked(find_analysis(connection.analysis), connection.options, monitor);
  } catch (const UsageError&) {
    return 0;
  }
  return 0;
}
