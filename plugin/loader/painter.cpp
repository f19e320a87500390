#include "plugin/report/painter.h"

#include <cpl_conv.h>

#include "core/io/gdal_errors.h"
#include "core/io/system.h"

const stipple::Painter* stipple_painter() {
  using namespace stipple;
  const std::string file = (os::this_binary().parent_path() / STIPPLE_PAINTER_FILE).string();
  const GdalErrors errors;
  void* entry = CPLGetSymbol(file.c_str(), "stipple_painter");
  if (entry == nullptr) throw DataError("nothing can be drawn ({}); install Stipple again", errors.failure());
  return reinterpret_cast<const Painter* (*)()>(entry)();
}
