#include "plugin/job/plot_file.h"

#include <fstream>

#include "core/io/write/write_failure.h"
#include "plugin/job/output_options.h"

namespace stipple {

PlotFile::PlotFile(const std::string& path, const NamedValue& overwrite)
    : format_(plot::format_of({kPlot.flag(), path})), file_(path, overwrite) {}

void PlotFile::draw(const Figure& figure) {
  const std::string bytes = plot::render(figure, format_);
  std::ofstream file(file_.path(), std::ios::binary);
  file << bytes;
  file.close();
  if (!file) throw write_failure("the figure", std::generic_category().message(errno));
}

}  // namespace stipple
