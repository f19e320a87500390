#include "plugin/plot/page.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>

#include <cassert>
#include <filesystem>

#include "core/io/text/text.h"
#include "geometry/base/error.h"
#include "plugin/plot/panel.h"

namespace stipple::plot {
namespace {

// Sizes are in points.
constexpr double kTitleHeight = 26;
constexpr double kUpperHeight = 220;
constexpr double kLowerHeight = 190;

/// Returns the room of each panel. The first has a row to itself, as has each wide one that follows it directly, and
/// all the others share the last row.
std::vector<Box> lay_out(const Figure& figure) {
  const std::vector<Panel>& panels = figure.panels;
  std::vector<Box> rooms;
  double top = kTitleHeight;
  for (std::size_t i = 0; i < panels.size() && (i == 0 || panels[i].wide); ++i) {
    const double height = panels.size() == 1 || panels[i].matrix || (panels[i].wide && panels[i].map)
                              ? natural_height(panels[i], kPageWidth)
                              : kUpperHeight;
    rooms.push_back({{0, top}, {kPageWidth, top + height}});
    top += height;
  }
  const auto narrow = static_cast<double>(panels.size() - rooms.size());
  for (int i = 0; i < narrow; ++i)
    rooms.push_back({{kPageWidth * i / narrow, top}, {kPageWidth * (i + 1) / narrow, top + kLowerHeight}});
  return rooms;
}

void draw_page(Canvas& canvas, const Figure& figure, const std::vector<Box>& rooms) {
  canvas.text(figure.title, {12, 15}, {.size = 11, .bold = true});
  for (std::size_t i = 0; i < rooms.size(); ++i) draw_panel(canvas, figure.panels[i], rooms[i]);
}

}  // namespace

Format format_of(const NamedValue& path) {
  const std::string extension = lower(std::filesystem::path(path.value).extension().string());
  if (extension != ".png" && extension != ".svg" && extension != ".pdf")
    throw UsageError("{} {} must end in .png, .svg or .pdf", path, in_quotes(path.value));
  return extension == ".png" ? Format::Png : extension == ".svg" ? Format::Svg : Format::Pdf;
}

std::string render(const Figure& figure, Format format, double pixels_per_point) {
  assert(!figure.panels.empty());
  const std::vector<Box> rooms = lay_out(figure);
  return render({kPageWidth, rooms.back().high.y}, format, pixels_per_point,
                [&](Canvas& canvas) { draw_page(canvas, figure, rooms); });
}

std::string render(Vec2 size, Format format, double pixels_per_point, const std::function<void(Canvas&)>& draw) {
  // Cairo overlooks a write that fails as it closes a file.
  std::string bytes;
  const cairo_write_func_t keep = [](void* to, const unsigned char* data, unsigned length) {
    static_cast<std::string*>(to)->append(data, data + length);
    return CAIRO_STATUS_SUCCESS;
  };
  const bool pixels = format == Format::Png;
  const Surface surface(
      pixels ? cairo_image_surface_create(CAIRO_FORMAT_RGB24, static_cast<int>(size.x * pixels_per_point),
                                          static_cast<int>(size.y * pixels_per_point))
             : (format == Format::Svg ? cairo_svg_surface_create_for_stream : cairo_pdf_surface_create_for_stream)(
                   keep, &bytes, size.x, size.y),
      cairo_surface_destroy);

  cairo_status_t status = CAIRO_STATUS_SUCCESS;
  std::string svg_text;
  {
    Canvas canvas(surface.get(), pixels ? pixels_per_point : 1);
    canvas.fill({{0, 0}, size}, kPaper);
    draw(canvas);
    status = cairo_status(canvas);
    svg_text = canvas.svg_text();
  }

  if (status == CAIRO_STATUS_SUCCESS && pixels) status = cairo_surface_write_to_png_stream(surface.get(), keep, &bytes);
  cairo_surface_finish(surface.get());
  if (status == CAIRO_STATUS_SUCCESS) status = cairo_surface_status(surface.get());
  if (status != CAIRO_STATUS_SUCCESS)
    throw DataError("the figure cannot be drawn ({}); try another format", cairo_status_to_string(status));

  if (format == Format::Svg)
    bytes.insert(bytes.rfind("</svg>"),
                 "<g font-family=\"DejaVu Sans, sans-serif\" fill=\"#222\">\n" + svg_text + "</g>\n");
  return bytes;
}

}  // namespace stipple::plot
