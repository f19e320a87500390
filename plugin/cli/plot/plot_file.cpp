#include "plugin/cli/plot/plot_file.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>

#include <fstream>

#include "core/io/text/text.h"
#include "core/io/write/write_failure.h"
#include "plugin/cli/plot/panel.h"
#include "plugin/cli/usage.h"

namespace stipple {
namespace {

// In points: the width of a report's text.
constexpr double kPageWidth = 520;
constexpr double kTitleHeight = 26;
constexpr double kLowerHeight = 190;
constexpr double kPixelsPerPoint = 2.5;

std::string checked_extension(const std::string& path) {
  std::string extension = lower(std::filesystem::path(path).extension().string());
  if (extension != ".png" && extension != ".svg" && extension != ".pdf") {
    throw UsageError("{} {} must end in .png, .svg or .pdf", kPlot, in_quotes(path));
  }
  return extension;
}

void draw_page(plot::Canvas& canvas, const Figure& figure, double main_height) {
  canvas.fill({{0, 0}, {kPageWidth, kTitleHeight + main_height + kLowerHeight}}, plot::kPaper);
  canvas.text(figure.title, {12, 15}, {.size = 11, .bold = true});
  const double middle = kTitleHeight + main_height;
  plot::draw_panel(canvas, figure.panels[0], {{0, kTitleHeight}, {kPageWidth, middle}});
  const double width = kPageWidth / static_cast<double>(std::max<std::size_t>(figure.panels.size() - 1, 1));
  for (std::size_t i = 1; i < figure.panels.size(); ++i) {
    const double right = static_cast<double>(i) * width;
    plot::draw_panel(canvas, figure.panels[i], {{right - width, middle}, {right, middle + kLowerHeight}});
  }
}

}  // namespace

PlotFile::PlotFile(const std::string& path, const Setting& overwrite)
    : extension_(checked_extension(path)), file_(path, overwrite) {}

void PlotFile::draw(const Figure& figure) {
  const bool several = figure.panels.size() > 1;
  const double main_height = several ? 220 : plot::natural_height(figure.panels[0], kPageWidth);
  const double height = kTitleHeight + main_height + (several ? kLowerHeight : 0);
  // Cairo overlooks a write that fails as it closes a file.
  std::string bytes;
  const cairo_write_func_t keep = [](void* to, const unsigned char* data, unsigned size) {
    static_cast<std::string*>(to)->append(data, data + size);
    return CAIRO_STATUS_SUCCESS;
  };
  const bool pixels = extension_ == ".png";
  const plot::Surface surface(
      pixels ? cairo_image_surface_create(CAIRO_FORMAT_RGB24, static_cast<int>(kPageWidth * kPixelsPerPoint),
                                          static_cast<int>(height * kPixelsPerPoint))
             : (extension_ == ".svg" ? cairo_svg_surface_create_for_stream : cairo_pdf_surface_create_for_stream)(keep, &bytes, kPageWidth,
                                                                                            height),
      cairo_surface_destroy);
  cairo_status_t status = CAIRO_STATUS_SUCCESS;
  {
    plot::Canvas canvas(surface.get(), pixels ? kPixelsPerPoint : 1);
    draw_page(canvas, figure, main_height);
    status = cairo_status(canvas);
  }
  if (status == CAIRO_STATUS_SUCCESS && pixels) status = cairo_surface_write_to_png_stream(surface.get(), keep, &bytes);
  cairo_surface_finish(surface.get());
  if (status == CAIRO_STATUS_SUCCESS) status = cairo_surface_status(surface.get());
  if (status != CAIRO_STATUS_SUCCESS)
    throw DataError("the figure cannot be drawn ({}); try another format", cairo_status_to_string(status));
  std::ofstream file(file_.path(), std::ios::binary);
  file << bytes;
  file.close();
  if (!file) throw write_failure("the figure", std::generic_category().message(errno));
}

}  // namespace stipple
