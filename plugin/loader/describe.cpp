// Writes the source of described_driver() to the file that it is given.

#include <fmt/format.h>

#include <fstream>

#include "plugin/gdal/driver.h"

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  const stipple::DriverParts& parts = *stipple_driver_parts();
  std::ofstream file(argv[1]);
  file << "#include \"plugin/loader/loader.h\"\nstipple::DriverParts stipple::described_driver() {\n";
  file << fmt::format("return {{\"{}\", R\"xml({})xml\", {{", parts.version, parts.open_options);
  for (const std::string& analysis : parts.analyses) file << '"' << analysis << "\", ";
  file << "}};\n}\n";
  file.close();
  return file ? 0 : 1;
}
