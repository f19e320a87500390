#include "core/io/read/formats/workbook.h"

#include <cpl_string.h>
#include <cpl_vsi.h>
#include <expat.h>

#include <array>

#include "core/io/gdal_errors.h"
#include "core/io/read/files.h"
#include "core/io/read/input_log.h"
#include "core/io/read/sources/table_source.h"
#include "core/io/text/text.h"

namespace stipple {
namespace {

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

/// The names of parts are URLs, in which letter case does not count.
std::string part_key(const std::string& part) {
  const std::unique_ptr<char, void (*)(void*)> plain(CPLUnescapeString(part.c_str(), nullptr, CPLES_URL), VSIFree);
  return lower(plain.get());
}

/// No exception may pass through Expat, so the first is kept for later.
struct Parsing {
  const XmlReader& reader;
  XML_Parser parser;
  std::exception_ptr failure{};

  template <class F>
  static void guard(void* data, F f) {
    auto& self = *static_cast<Parsing*>(data);
    try {
      if (!self.failure) f(self.reader);
    } catch (...) {
      self.failure = std::current_exception();
      XML_StopParser(self.parser, XML_FALSE);
    }
  }
};

}  // namespace

std::string_view Element::operator[](std::string_view attribute) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (local_name(pair[0]) == attribute) return pair[1];
  }
  return {};
}

bool Element::has(std::string_view attribute, std::string_view value) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (local_name(pair[0]) == attribute && pair[1] == value) return true;
  }
  return false;
}

std::size_t Element::count(std::string_view attribute, std::size_t otherwise) const {
  const auto value = plain_number((*this)[attribute]);
  return value && *value >= 0 ? static_cast<std::size_t>(std::min(*value, 1e9)) : otherwise;
}

Workbook::Workbook(const File& file, const Opening& opening)
    : root_("/vsizip/{" + file.path + "}/"), shown_(in_quotes(file.shown)), opening_(opening) {
  if (!exists(file.path)) throw missing(file.path, opening.dataset);
  InputLog::note(file.path);
  budget_ = unpacked_limit(file.path);
  const GdalErrors quiet;
  const CPLStringList parts(VSIReadDirRecursive(root_.substr(0, root_.size() - 1).c_str()));
  for (int i = 0; i < parts.size(); ++i) parts_.emplace(part_key(parts[i]), parts[i]);
}

bool Workbook::has(const std::string& part) const { return parts_.contains(part_key(part)); }

void Workbook::read(const std::string& part, const XmlReader& reader) const {
  const GdalErrors errors;
  if (!has(part)) throw damaged("it has no " + in_quotes(part));
  const std::string path = root_ + parts_.at(part_key(part));
  const std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> file(VSIFOpenL(path.c_str(), "rb"), VSIFCloseL);
  if (!file) throw damaged(errors.failure());
  if (size_of(path) > budget_) throw expands_too_far(shown_, budget_);

  const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(XML_ParserCreate(nullptr), XML_ParserFree);
  Parsing parsing{reader, parser.get()};
  XML_SetUserData(parser.get(), &parsing);
  XML_SetElementHandler(
      parser.get(),
      [](void* data, const char* name, const char** attributes) {
        Parsing::guard(data, [&](const XmlReader& to) { to.start({local_name(name), attributes}); });
      },
      [](void* data, const char* name) {
        Parsing::guard(data, [&](const XmlReader& to) { to.end(local_name(name)); });
      });
  XML_SetCharacterDataHandler(parser.get(), [](void* data, const char* text, int size) {
    Parsing::guard(data, [&](const XmlReader& to) { to.text({text, static_cast<std::size_t>(size)}); });
  });

  std::array<char, 1 << 16> chunk{};
  for (std::size_t got = chunk.size(); got == chunk.size();) {
    opening_.monitor.check();
    got = VSIFReadL(chunk.data(), 1, chunk.size(), file.get());
    const auto status = XML_Parse(parser.get(), chunk.data(), static_cast<int>(got), got < chunk.size() ? 1 : 0);
    if (parsing.failure) std::rethrow_exception(parsing.failure);
    if (errors.failed()) throw damaged(errors.failure());
    if (status != XML_STATUS_OK) throw damaged(XML_ErrorString(XML_GetErrorCode(parser.get())));
  }
}

void Workbook::spend(double cells, double bytes) {
  constexpr double kBytesPerCell = 4;
  spent_ += kBytesPerCell * cells + bytes;
  if (spent_ > budget_) throw expands_too_far(shown_, budget_);
}

void Workbook::add_sheet(const std::string& name, Sheet sheet) {
  if (sheet.cells.rows() == 0) return;
  const std::size_t filled = sheet.fill_merged_cells([&](double cells, double bytes) { spend(cells, bytes); });
  sheet.cells.pad();
  Source& source = *sheets_.emplace_back(table_source({std::move(sheet.cells), 0}, opening_));
  source.layer = name;
  source.counts_from_1904 = sheet.counts_from_1904;

  if (filled > 0)
    source.remark(Tone::Notice, "merged cells give their value to each row that they span, which fills {}",
                  counted(filled, "cell"));
  if (sheet.hidden_rows > 0)
    source.remark(Tone::Warning, "it has {}, which count like any other; delete or filter out what should not",
                  counted(sheet.hidden_rows, "hidden row"));
  if (sheet.bare_formulas > 0)
    source.remark(Tone::Warning,
                  "it has {} with no stored value; to use any, open and save it in a spreadsheet program",
                  counted(sheet.bare_formulas, "formula"));
}

DataError Workbook::damaged(std::string_view reason) const {
  return DataError("{} cannot be opened as a workbook ({}); save it again without a password, or as CSV", shown_,
                   reason);
}

}  // namespace stipple
