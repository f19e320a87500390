#include "core/io/read/trend_raster.h"

#include <gdal_priv.h>

#include "core/io/gdal_errors.h"
#include "core/io/read/files.h"
#include "core/io/read/stand_ins.h"
#include "core/io/text/text.h"
#include "geometry/plane/cover.h"

namespace stipple {
namespace {

constexpr std::size_t kLattice = 64;
constexpr double kMostCells = 5e7;
/// gdalwarp rounds an extent to whole cells, so a place this share of a cell beyond the outer edge still belongs to it.
constexpr double kEdgeSlack = 0.51;

Vec2 affine(const std::array<double, 6>& t, Vec2 p) {
  return {t[0] + t[1] * p.x + t[2] * p.y, t[3] + t[4] * p.x + t[5] * p.y};
}

}  // namespace

/// Where a raster lies. Its pixels count columns as x and rows as y.
struct TrendRaster::Georeference {
  std::string name;  ///< Messages call the raster this.
  Crs crs;
  Vec2 size;
  std::array<double, 6> to_map{};
  std::array<double, 6> to_pixel{};
  double turn = 0;  ///< This many columns make 360 degrees, if they are whole and run along the parallels.

  Georeference(GDALDataset& dataset, const NamedValue& path, const Frame& frame, Monitor& monitor)
      : name(fmt::format("{} {}", path, in_quotes(path.value))),
        crs(frame.crs_setting().is(kNoCrs) ? Crs() : crs_of(dataset)),
        size{static_cast<double>(dataset.GetRasterXSize()), static_cast<double>(dataset.GetRasterYSize())} {
    to_map = geotransform_of(dataset).value_or(to_map);
    if (const char* first = dataset.GetMetadataItem("SUBDATASET_1_NAME", "SUBDATASETS");
        first != nullptr && dataset.GetRasterCount() == 0)
      throw DataError("{} holds several rasters; name one as gdalinfo lists them, such as {}", name, in_quotes(first));
    if (dataset.GetRasterCount() == 0 || GDALInvGeoTransform(to_map.data(), to_pixel.data()) == 0) {
      throw DataError("{} has no band or no georeferencing; give a raster that has both", name);
    }

    if (!crs && frame.output_crs()) {
      crs = frame.output_crs();
      monitor.notice("{} declares no CRS and is taken to be in {}", in_quotes(path.value), crs.name());
    }
    warn_if_ballpark(crs, frame.measuring(), affine(to_map, 0.5 * size), name, monitor);

    const double columns = 360 * std::abs(to_pixel[1]);
    if (crs.geographic() && to_pixel[4] == 0 && std::abs(columns - std::round(columns)) < 0.1)
      turn = std::round(columns);
  }
};

bool TrendRaster::is_raster(const NamedValue& path, Monitor& monitor) {
  VSIStatBufL file;
  if (lower(path.value).ends_with(".csv") && VSIStatL(path.value.c_str(), &file) == 0 && file.st_size < 16'000)
    return false;
  try {
    Muted quiet(&monitor);
    return open_with_gdal(path.value, DataKind::Raster, path, quiet) != nullptr;
  } catch (const NoSuchData&) {
    return false;
  }
}

std::vector<RasterBand> TrendRaster::read(const NamedValue& path, RasterUse use, const Window& window,
                                          const Frame& frame, Monitor& monitor) {
  const auto dataset = open_with_gdal(path.value, DataKind::Raster, path, monitor);
  Georeference raster(*dataset, path, frame, monitor);
  const std::string name = raster.name;
  std::vector<GDALRasterBand*> bands = data_bands(*dataset);
  if (use == RasterUse::Trend) bands = {&first_band(*dataset, name, monitor)};

  std::vector<RasterBand> read;
  for (GDALRasterBand* band : bands) {
    raster.name = bands.size() > 1 ? fmt::format("band {} of {}", band->GetBand(), name) : name;
    const std::shared_ptr<const TrendRaster> cells(new TrendRaster(*band, use, raster, window, frame, monitor));
    if (use == RasterUse::Covariates && cells->zero_stands_apart_) {
      monitor.warning(
          "{} has cells of 0, far from its other values; if they stand for no data, declare that in the file",
          raster.name);
    }
    read.push_back({band->GetBand(), band->GetDescription(), raster.name, cells});
  }
  return read;
}

TrendRaster::TrendRaster(GDALRasterBand& band, RasterUse use, const Georeference& raster, const Window& window,
                         const Frame& frame, Monitor& monitor)
    : box_(window.bounds().grown(2 * window.slack())) {
  map_lattice(raster, frame);
  const Vec2 first = crop(raster);
  read_values(band, first, raster, monitor);

  // locate() says whether a cell's centre is inside the window, and whether it is within that many cell diagonals of
  // the boundary.
  const Transform to_frame(raster.crs, frame.measuring());
  const auto locate = [&](std::size_t cell, double diagonals) {
    const std::size_t row = cell / columns_;
    const Vec2 corner = first + Vec2{static_cast<double>(cell % columns_), static_cast<double>(row)};
    std::array ends{affine(raster.to_map, corner + Vec2{0.5, 0.5}), affine(raster.to_map, corner)};
    to_frame.apply(ends);
    const double reach = 2 * diagonals * norm(ends[1] - ends[0]);
    return std::pair(window.encloses(ends[0]), window.index().nearest(ends[0], reach).has_value());
  };
  fill_rim(use == RasterUse::Classes, [&](std::size_t cell) {
    const auto [inside, on_edge] = locate(cell, 1);  // After warping, a clipped raster's edge may be out by a cell.
    return !inside || on_edge;
  });

  // The sample may miss the highest cell, and simulation by rejection needs the true peak.
  sample(window);
  for (std::size_t cell = 0; cell < values_.size(); ++cell) {
    if (!(values_[cell] > peak_)) continue;
    if (const auto [inside, on_edge] = locate(cell, 0.5); inside || on_edge) peak_ = values_[cell];
  }
}

// PROJ is not for sharing between threads, and a smooth map between two systems is easily interpolated.
void TrendRaster::map_lattice(const Georeference& raster, const Frame& frame) {
  for (std::size_t j = 0; j <= kLattice; ++j) {
    for (std::size_t i = 0; i <= kLattice; ++i) {
      pixels_.push_back(box_.low + (1.0 / kLattice) * Vec2{static_cast<double>(i) * box_.width(),
                                                           static_cast<double>(j) * box_.height()});
    }
  }
  Transform(frame.measuring(), raster.crs).apply(pixels_);

  // Longitudes run on from the window's middle, past the raster's seam if need be.
  double middle = affine(raster.to_map, 0.5 * raster.size).x;
  if (const Vec2 centre = pixels_[pixels_.size() / 2]; raster.turn > 0 && is_somewhere(centre))
    middle += std::remainder(centre.x - middle, 360);
  for (Vec2& p : pixels_) {
    if (raster.crs.geographic()) p.x = middle + std::remainder(p.x - middle, 360);
    p = affine(raster.to_pixel, p);
  }

  // Unless the columns wrap round, a sudden long step along a row of the lattice means that the window is cut in two.
  turn_ = raster.turn;
  for (std::size_t i = 1; i + 1 < pixels_.size() && turn_ == 0; ++i) {
    if (i % (kLattice + 1) == 0 || (i + 1) % (kLattice + 1) == 0) continue;
    const auto [shorter, longer] = std::minmax({norm(pixels_[i] - pixels_[i - 1]), norm(pixels_[i + 1] - pixels_[i])});
    if (longer > raster.size.x / 2 && longer > 10 * shorter)
      throw DataError("the window lies across the seam of {}; warp the raster to the CRS of the points", raster.name);
  }
}

Vec2 TrendRaster::crop(const Georeference& raster) {
  Box needed;
  for (const Vec2 p : pixels_) {
    if (is_somewhere(p)) needed.add(p);
  }

  // A raster that goes all the way round has columns without end, which read_values() wraps.
  const double beyond = turn_ > 0 && raster.size.x >= turn_ ? kInfinity : 0;
  const Vec2 first{std::max(-beyond, std::floor(needed.low.x) - 1), std::max(0.0, std::floor(needed.low.y) - 1)};
  const Vec2 past{std::min(raster.size.x + beyond, std::ceil(needed.high.x) + 1),
                  std::min(raster.size.y, std::ceil(needed.high.y) + 1)};
  const Vec2 span = past - first;
  if (!(span.x > 0 && span.y > 0))
    throw DataError("{} does not cover the window; check its CRS and extent", raster.name);
  if (span.x * span.y > kMostCells) {
    throw DataError("{} has {:.0f} cells over the window, and the limit is {:.0f}; resample it", raster.name,
                    span.x * span.y, kMostCells);
  }

  for (Vec2& p : pixels_) p = p - first;
  columns_ = static_cast<std::size_t>(span.x);
  rows_ = static_cast<std::size_t>(span.y);
  return first;
}

void TrendRaster::read_values(GDALRasterBand& band, Vec2 first, const Georeference& raster, Monitor& monitor) {
  const GdalErrors errors;
  values_.resize(columns_ * rows_);
  std::vector<GByte> valid(values_.size());
  for (std::size_t done = 0; done < columns_;) {
    double column = first.x + static_cast<double>(done);
    if (column < 0 || column >= raster.size.x) column -= turn_ * std::floor(column / turn_);
    const auto width = static_cast<int>(std::min(static_cast<double>(columns_ - done), raster.size.x - column));
    const auto height = static_cast<int>(rows_);
    const auto read = [&](GDALRasterBand& from, auto* into, GDALDataType type) {
      return GDALRasterIOEx(&from, GF_Read, static_cast<int>(column), static_cast<int>(first.y), width, height,
                            into + done, width, height, type, 0,
                            static_cast<GSpacing>(columns_) * static_cast<GSpacing>(sizeof *into), nullptr) == CE_None;
    };
    if (!read(band, values_.data(), GDT_Float64) || !read(*band.GetMaskBand(), valid.data(), GDT_Byte))
      throw DataError("{} cannot be read: {}", raster.name, errors.failure());
    done += static_cast<std::size_t>(width);
  }

  StandIns stand_ins;
  for (std::size_t i = 0; i < values_.size(); ++i) {
    if (valid[i] != 0) stand_ins.add(values_[i]);
  }
  const std::vector<double> undeclared = stand_ins.find(raster.name, declares_nodata(band), monitor);
  zero_stands_apart_ = stand_ins.zero_stands_apart();

  const double scale = band.GetScale();
  const double offset = band.GetOffset();
  for (std::size_t i = 0; i < values_.size(); ++i) {
    const bool is_value = valid[i] != 0 && std::isfinite(values_[i]) &&
                          std::find(undeclared.begin(), undeclared.end(), values_[i]) == undeclared.end();
    values_[i] = is_value ? values_[i] * scale + offset : kNull;
  }
}

void TrendRaster::sample(const Window& window) {
  const std::size_t count = std::clamp<std::size_t>(50 * values_.size(), 20'000, 1'000'000);
  const Cover cover(window);
  double inside = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Vec2 p = cover.lattice_point(i, count);
    if (!window.encloses(p)) continue;
    const double value = std::fmax(at(p), 0);
    ++inside;
    mean_ += value;
    mean_cube_ += value * value * value;
    peak_ = std::max(peak_, value);
    empty_share_ += value > 0 ? 0 : 1;
  }
  mean_ /= inside;
  mean_cube_ /= inside;
  empty_share_ /= inside;
}

void TrendRaster::fill_rim(bool are_classes, const std::function<bool(std::size_t)>& may_be_clipped) {
  filled_.assign(values_.size(), false);
  for (int pass = 0; pass < 2; ++pass) {
    std::vector<std::pair<std::size_t, double>> fills;
    for (std::size_t i = 0; i < values_.size(); ++i) {
      if (!std::isnan(values_[i])) continue;
      const std::size_t column = i % columns_;
      const std::size_t row = i / columns_;
      double total = 0;
      double count = 0;
      for (std::size_t r = row - std::min<std::size_t>(row, 1); r < std::min(rows_, row + 2); ++r) {
        for (std::size_t c = column - std::min<std::size_t>(column, 1); c < std::min(columns_, column + 2); ++c) {
          if (std::isnan(values_[r * columns_ + c]) || (are_classes && count > 0)) continue;
          total += values_[r * columns_ + c];
          ++count;
        }
      }
      if (count > 0 && may_be_clipped(i)) fills.emplace_back(i, total / count);
    }

    // The values go in only now, so that the order of the cells does not matter.
    for (const auto& [i, value] : fills) {
      values_[i] = value;
      filled_[i] = true;
    }
  }
}

Vec2 TrendRaster::pixel_of(Vec2 p) const {
  const double u = std::clamp((p.x - box_.low.x) / box_.width(), 0.0, 1 - kNoise) * kLattice;
  const double v = std::clamp((p.y - box_.low.y) / box_.height(), 0.0, 1 - kNoise) * kLattice;
  const Vec2* node = &pixels_[static_cast<std::size_t>(v) * (kLattice + 1) + static_cast<std::size_t>(u)];
  std::array corners{node[0], node[1], node[kLattice + 1], node[kLattice + 2]};

  // Around a pole the lattice has a seam of its own.
  const bool all_round = turn_ > 0 && static_cast<double>(columns_) > turn_ / 2;
  for (Vec2& corner : corners) {
    if (all_round) corner.x = node[0].x + std::remainder(corner.x - node[0].x, turn_);
  }

  // The pixel is interpolated bilinearly between the four nodes around the place.
  const double across = u - std::floor(u);
  Vec2 pixel = Segment{Segment{corners[0], corners[1]}.at(across), Segment{corners[2], corners[3]}.at(across)}.at(
      v - std::floor(v));
  if (all_round && (pixel.x < 0 || pixel.x > static_cast<double>(columns_)))
    pixel.x -= turn_ * std::floor(pixel.x / turn_);
  return pixel;
}

std::size_t TrendRaster::cell_of(Vec2 p) const {
  const Vec2 pixel = pixel_of(p);
  const Vec2 size{static_cast<double>(columns_), static_cast<double>(rows_)};
  if (!Box{{0, 0}, size}.grown(kEdgeSlack).contains(pixel)) return values_.size();
  return static_cast<std::size_t>(std::clamp(pixel.y, 0.0, size.y - 1)) * columns_ +
         static_cast<std::size_t>(std::clamp(pixel.x, 0.0, size.x - 1));
}

double TrendRaster::at(Vec2 p) const {
  const std::size_t cell = cell_of(p);
  return cell < values_.size() ? values_[cell] : kNull;
}

bool TrendRaster::is_filled(Vec2 p) const {
  const std::size_t cell = cell_of(p);
  const Box cells{{0, 0}, {static_cast<double>(columns_), static_cast<double>(rows_)}};
  return cell < values_.size() && (filled_[cell] || !cells.grown(1e-3).contains(pixel_of(p)));
}

}  // namespace stipple
