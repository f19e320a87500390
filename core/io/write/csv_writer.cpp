#include "core/io/write/csv_writer.h"

#include <cassert>
#include <cerrno>
#include <system_error>

#include "core/io/text/text.h"
#include "core/io/write/write_failure.h"

namespace stipple {
namespace {

std::string cell_of(const std::string& text) {
  const std::string safe = defused(text);
  return safe.find_first_of(",;\"\t\r\n") == std::string::npos ? safe : "\"" + replaced(safe, "\"", "\"\"") + "\"";
}

}  // namespace

std::string defused(const std::string& text) {
  return text.find_first_of("=+-@\t\r") == 0 && !plain_number(text) ? "'" + text : text;
}

void write_csv(const Table& table, char separator, std::FILE* file, Monitor& monitor) {
  assert(!table.columns().empty());
  std::string line;
  const auto put_line = [&](bool flush) {
    line.back() = '\n';
    if (std::fwrite(line.data(), 1, line.size(), file) != line.size() || (flush && std::fflush(file) != 0)) {
      if (errno == EPIPE) throw ClosedPipe();
      throw write_failure("the result", std::generic_category().message(errno));
    }
    line.clear();
  };

  for (const Column& column : table.columns()) line += cell_of(column.name) + separator;
  put_line(table.rows() == 0);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    monitor.check();
    for (const Column& column : table.columns()) {
      if (column.type == FieldType::Text) {
        line += cell_of(column.texts[row]);
      } else if (std::isfinite(column.numbers[row])) {
        line += fmt::format("{}", column.numbers[row]);
      }
      line += separator;
    }
    put_line(row + 1 == table.rows());
  }
}

}  // namespace stipple
