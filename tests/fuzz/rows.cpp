// The quick reader of a large table either declines its later rows, or gives the points that the careful reader gives.

#include <cpl_vsi.h>

#include <cstdint>
#include <cstdlib>

#include "core/inputs/points/point_records.h"
#include "core/io/read/sources/table_source.h"
#include "core/io/text/text_encoding.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace stipple;
  if (size < 2) return 0;
  Monitor monitor;
  const Reading reading;
  const NamedValue dataset;
  const Opening opening{dataset, reading.files, {"x", "y"}, monitor};
  // The first byte chooses the delimiter and the place of the coordinates.
  const char delimiter = ",;\t|"[data[0] % 4];
  const bool name_first = data[0] / 4 % 2 == 1;
  const auto split = [&](const std::string& bytes) {
    return DelimitedText{Cells::split(decode_text(bytes, {}, "bytes", monitor), delimiter, monitor), delimiter};
  };
  std::string start = name_first ? "name,x,y\n" : "x,y,name\n";
  for (int row = 0; row < 4; ++row)
    start += fmt::format(fmt::runtime(name_first ? "a,{0}.5,{0}.25\n" : "{0}.5,{0}.25,a\n"), row);
  std::replace(start.begin(), start.end(), ',', delimiter);
  std::string text = start + std::string(data + 1, data + size);
  const std::string path = "/vsimem/rows.csv";
  VSIFCloseL(VSIFileFromMemBuffer(path.c_str(), reinterpret_cast<GByte*>(text.data()), text.size(), FALSE));

  const std::size_t x = name_first ? 1 : 0;
  const TableRest rest{path, start.size(), [&] { return split(text).cells; }};
  const auto quick = table_source(split(start), opening, rest)->bare_pairs(x, x + 1);
  VSIUnlink(path.c_str());
  if (!quick) return 0;
  const Path careful = read_points(*table_source(split(text), opening), reading, monitor).points;
  const auto same = [](Vec2 a, Vec2 b) { return a == b || (!is_somewhere(a) && !is_somewhere(b)); };
  if (!std::equal(quick->begin(), quick->end(), careful.begin(), careful.end(), same)) std::abort();
  return 0;
}
