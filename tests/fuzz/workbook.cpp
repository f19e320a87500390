// Any XML in a workbook is refused, or gives sheets that can be read.

#include <cpl_conv.h>
#include <cpl_vsi.h>

#include <array>
#include <cstdint>

#include "core/io/read/format.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace stipple;
  // Each reader passes over the elements that it does not know, so one text serves as every part.
  const char* path = "/vsimem/book.zip";
  VSIUnlink(path);
  void* archive = CPLCreateZip(path, nullptr);
  for (const char* part : {"content.xml", "_rels/.rels", "xl/workbook.xml", "xl/_rels/workbook.xml.rels",
                           "xl/sharedStrings.xml", "xl/styles.xml"}) {
    std::string stored = "COMPRESSED=NO";
    std::array<char*, 2> options{stored.data(), nullptr};
    CPLCreateFileInZip(archive, part, options.data());
    CPLWriteFileInZip(archive, data, static_cast<int>(size));
    CPLCloseFileInZip(archive);
  }
  CPLCloseZip(archive);
  Monitor monitor;
  const ReadSettings settings;
  const NamedValue dataset;
  for (const char* name : {"book.xlsx", "book.ods"}) {
    try {
      for (const auto& sheet : open_copy({path, name}, {dataset, settings, {"x", "y"}, monitor})) {
        if (!sheet->fields.empty()) sheet->any({0}, [](const Row& row) { return !row.try_number(0) || row.id() > 99; });
      }
    } catch (const DataError&) {
      continue;
    }
  }
  return 0;
}
