#include "core/io/read/sources/bulk_points.h"

#include <ogrsf_frmts.h>
#include <sqlite3.h>

#include <bit>
#include <cstring>
#include <filesystem>
#include <numeric>

#include "core/io/crs/crs.h"
#include "core/io/read/files.h"
#include "core/io/text/text.h"
#include "geometry/base/parallel.h"

// A GeoPackage's rows are read straight from SQLite, in ranges on several threads. OGR's Arrow stream would be the
// general way, but in GDAL 3.6 it returns null geometries from a GeoPackage layer that has no fields.

namespace stipple {
namespace {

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

/// Reads a GeoPackage blob that is one point, with or without Z and M, in this machine's byte order. It leaves `p`
/// alone if the blob is null or empty, and returns false for any other shape.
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

  const std::string key = sql_name(layer.GetFIDColumn());
  const std::string table = sql_name(layer.GetName());
  Query range(file, fmt::format("SELECT (SELECT min({0}) FROM {1}), (SELECT max({0}) FROM {1})", key, table));
  if (range.step() != SQLITE_ROW) return std::nullopt;
  const std::int64_t first = sqlite3_value_int64(range.column(0));
  const std::int64_t last = sqlite3_value_int64(range.column(1));
  if (first < 0 || last > INT64_MAX / 4 || static_cast<double>(layer.GetFeatureCount()) > size_of(file))
    return std::nullopt;

  const std::int64_t count = layer.GetFeatureCount();
  const auto parts = static_cast<std::size_t>(std::clamp<std::int64_t>(count / 40'000 * 2, 1, 32));
  const std::int64_t stride = (last - first) / static_cast<std::int64_t>(parts) + 1;
  const auto select = [&](const std::string& what, std::size_t part) {
    const std::int64_t from = first + stride * static_cast<std::int64_t>(part);
    return fmt::format("SELECT {0} FROM {1} WHERE {2} >= {3} AND {2} < {4} ORDER BY {2}", what, table, key, from,
                       from + stride);
  };

  // Each range is read straight into its place. Only where ids have gaps must its rows be counted first.
  std::vector<std::int64_t> ends(parts + 1, stride);
  ends[0] = 0;
  const bool has_gaps = last - first + 1 != count;
  parallel_for(has_gaps ? parts : 0, [&](std::size_t part) {
    Query rows(file, select("count(*)", part));
    ends[part + 1] = rows.step() == SQLITE_ROW ? sqlite3_value_int64(rows.column(0)) : 0;
  });
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  if (has_gaps && ends.back() != count) return std::nullopt;

  const std::string geometry = sql_name(layer.GetGeometryColumn());
  Path points(static_cast<std::size_t>(count), kNowhere);
  std::atomic<bool> plain = true;
  Progress progress(monitor, "reading", parts);
  parallel_for(parts, [&](std::size_t part) {
    Query rows(file, select(geometry, part));
    Vec2* next = points.data() + std::min(ends[part], count);
    const Vec2* end = points.data() + std::min(ends[part + 1], count);
    int status = rows.step();
    while (plain && status == SQLITE_ROW && next < end && read_point(rows.column(0), *next++)) status = rows.step();
    if (status != SQLITE_DONE || next != end) plain = false;
    progress.advance();
  });
  return plain ? std::optional(std::move(points)) : std::nullopt;
}

}  // namespace stipple
