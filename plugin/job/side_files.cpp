#include "plugin/job/side_files.h"

#include <fstream>

#include "core/io/read/files.h"
#include "core/io/write/write_failure.h"
#include "plugin/job/output_options.h"
#include "plugin/report/painter.h"

namespace stipple {

SideFiles::File::File(std::string_view own_noun, const std::string& path, const Job& job,
                      std::function<std::string(const Result&)> own_content)
    : noun(own_noun), staged(path, {kOverwrite.flag(), job.overwrite ? "yes" : ""}), content(std::move(own_content)) {
  namespace fs = std::filesystem;
  if (fs::weakly_canonical(fs::absolute(path)) == fs::weakly_canonical(fs::current_path() / job.output))
    throw UsageError("{} and the output are the same file; give them different names", noun);
}

SideFiles::SideFiles(const Job& job) {
  if (!job.plot.empty()) {
    const Painter* painter = stipple_painter();
    const plot::Format format = painter->format_of({kPlot.flag(), job.plot});
    files_.emplace_back("the figure", job.plot, job,
                        [painter, format](const Result& result) { return painter->figure(result.figure, format); });
  }
  if (job.hides_events && job.report.empty())
    throw UsageError("{} needs {}; it changes only that page, and no layer or figure", kHideEvents, kReport);
  if (job.report.empty()) return;
  if (!has_extension(job.report, "html htm"))
    throw UsageError("{} {} must end in .html", kReport, in_quotes(job.report));
  files_.emplace_back("the report", job.report, job,
                      [painter = stipple_painter(), hides = job.hides_events](const Result& result) {
                        return painter->page(result, hides);
                      });
}

void SideFiles::check(const std::vector<std::string>& inputs) const {
  for (const File& file : files_) {
    file.staged.refuse_inputs(inputs);
    file.staged.refuse_existing();
  }
}

void SideFiles::write(const Result& result) {
  for (File& file : files_) {
    const std::string bytes = file.content(result);
    std::ofstream stream(file.staged.path(), std::ios::binary);
    stream << bytes;
    stream.close();
    if (!stream) throw write_failure(file.noun, std::generic_category().message(errno));
  }
}

void SideFiles::commit(Monitor& monitor) {
  for (File& file : files_) {
    const auto turn = file.staged.take_turn(monitor);
    file.staged.refuse_existing();
    file.staged.commit(monitor);
  }
}

}  // namespace stipple
