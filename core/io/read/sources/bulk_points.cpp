#include "core/io/read/sources/bulk_points.h"

#include <ogrsf_frmts.h>
#include <sqlite3.h>

#include <bit>
#include <cstring>
#include <filesystem>

#include "core/io/crs/crs.h"
#include "core/io/text/text.h"
#include "geometry/base/parallel.h"

// A GeoPackage's rows are read straight from SQLite, in ranges on several threads. OGR's Arrow stream would be the
// general way, but in GDAL 3.6 it returns null geometries from a GeoPackage layer that has no fields.

namespace stipple {
namespace {

std::string identifier(const char* name) { return '"' + replaced(name, "\"", "\"\"") + '"'; }

/// A query on a connection of its own.
class Query {
 public:
  Query(const std::string& file, const std::string& sql) {
    if (sqlite3_open_v2(file.c_str(), &database_, SQLITE_OPEN_READONLY | SQLITE_OPEN_NOMUTEX, nullptr) != SQLITE_OK)
      return;
    sqlite3_prepare_v2(database_, sql.c_str(), -1, &statement_, nullptr);
  }
  ~Query() {
    sqlite3_finalize(statement_);
    sqlite3_close(database_);
  }
  Query(const Query&) = delete;
  Query& operator=(const Query&) = delete;

  int step() { return statement_ != nullptr ? sqlite3_step(statement_) : SQLITE_ERROR; }
  sqlite3_value* column(int index) { return sqlite3_column_value(statement_, index); }

 private:
  sqlite3* database_ = nullptr;
  sqlite3_stmt* statement_ = nullptr;
};

/// Reads a GeoPackage blob that is one point, with or without Z and M, in this machine's byte order.
bool read_point(sqlite3_value* value, Vec2& p) {
  constexpr unsigned char kOrder = std::endian::native == std::endian::little ? 1 : 0;
  constexpr std::array<std::size_t, 8> kEnvelopeBytes{0, 32, 48, 48, 64, 1000, 1000, 1000};
  const auto* blob = static_cast<const unsigned char*>(sqlite3_value_blob(value));
  const auto size = static_cast<std::size_t>(sqlite3_value_bytes(value));
  if (blob == nullptr) return true;
  if (size < 8 || blob[0] != 'G' || blob[1] != 'P') return false;
  const std::size_t header = 8 + kEnvelopeBytes[blob[3] >> 1 & 7];
  if (size < header + 21 || blob[header] != kOrder) return false;
  if ((blob[3] & 0x10) != 0) return true;  // Flagged as empty.
  std::uint32_t type = 0;
  std::memcpy(&type, blob + header + 1, sizeof type);
  std::memcpy(&p.x, blob + header + 5, sizeof p.x);
  std::memcpy(&p.y, blob + header + 13, sizeof p.y);
  return type % 1000 == 1 && type < 4000;
}

}  // namespace

std::optional<std::vector<Vec2>> bulk_points(GDALDataset& dataset, OGRLayer& layer, Monitor& monitor) {
  constexpr GIntBig kWorthwhile = 2000;
  const std::string file = dataset.GetDescription();
  std::error_code ignored;
  if (std::string_view(dataset.GetDriverName()) != "GPKG" || !std::filesystem::is_regular_file(file, ignored) ||
      *layer.GetFIDColumn() == 0 || layer.GetFeatureCount() < kWorthwhile) {
    return std::nullopt;
  }
  const std::string key = identifier(layer.GetFIDColumn());
  const std::string table = identifier(layer.GetName());
  Query ends(file, fmt::format("SELECT (SELECT min({0}) FROM {1}), (SELECT max({0}) FROM {1})", key, table));
  if (ends.step() != SQLITE_ROW) return std::nullopt;
  const std::int64_t first = sqlite3_value_int64(ends.column(0));
  const std::int64_t last = sqlite3_value_int64(ends.column(1));
  if (first < 0 || last > INT64_MAX / 4) return std::nullopt;

  const std::int64_t count = layer.GetFeatureCount();
  std::vector<Path> parts(static_cast<std::size_t>(std::clamp<std::int64_t>(count / 40'000 * 2, 1, 32)));
  const std::int64_t stride = (last - first) / std::ssize(parts) + 1;
  const std::string select = fmt::format("SELECT {} FROM {}", identifier(layer.GetGeometryColumn()), table);
  std::atomic<bool> plain = true;
  Progress progress(monitor, "reading", parts.size());
  parallel_for(parts.size(), [&](std::size_t part) {
    const std::int64_t from = first + stride * static_cast<std::int64_t>(part);
    Query rows(file, fmt::format("{0} WHERE {1} >= {2} AND {1} < {3} ORDER BY {1}", select, key, from, from + stride));
    parts[part].reserve(static_cast<std::size_t>(std::min({stride, count, std::int64_t{1} << 22})));
    int status = rows.step();
    while (plain && status == SQLITE_ROW && read_point(rows.column(0), parts[part].emplace_back(kNowhere)))
      status = rows.step();
    if (status != SQLITE_DONE) plain = false;
    progress.advance();
  });
  std::size_t total = 0;
  for (const Path& part : parts) total += part.size();
  if (!plain || std::cmp_not_equal(total, count)) return std::nullopt;
  Path points;
  points.reserve(total);
  for (Path& part : parts) {
    points.insert(points.end(), part.begin(), part.end());
    part = Path();
  }
  return points;
}

}  // namespace stipple
