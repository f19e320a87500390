// Any text is refused, or gives a finite angle, chainage or moment that the other notations do not contradict.

#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "core/io/data/shapes.h"
#include "core/io/read/formats/sheet.h"
#include "core/io/read/formats/xls.h"
#include "core/io/read/sources/area_sources.h"
#include "core/io/text/column_names.h"
#include "core/io/text/notations.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace stipple;
  const std::string text(data, data + size);
  const auto angle = read_angle(text);
  const auto chainage = read_chainage(text);
  const auto moment = read_moment(text);
  if (angle && !std::isfinite(angle->degrees)) std::abort();
  if (chainage && (!std::isfinite(chainage->value) || angle || moment || !is_value(text))) std::abort();
  if (moment && !((moment->day_first || moment->month_first) && std::abs(moment->seconds()) < 1e12)) std::abort();
  bare_key(text);
  unit_in_name(text);
  if (looks_like_wkt(text)) Shapes().add_wkt(text);
  srid_of(text);
  duration_text(text);
  unread_in_xls(text);
  try {
    // GDAL would take a CRS in brackets for the name of a file, and read it.
    Monitor monitor;
    if (!text.ends_with(']')) extent_source({"window", text}, monitor);
  } catch (const UsageError&) {
    return 0;
  }
  return 0;
}
