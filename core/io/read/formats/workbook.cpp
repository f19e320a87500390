#include "core/io/read/formats/workbook.h"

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

std::size_t Element::count(std::string_view attribute, std::size_t otherwise) const {
  const auto value = plain_number((*this)[attribute]);
  return value && *value >= 0 ? static_cast<std::size_t>(std::min(*value, 1e9)) : otherwise;
}

Workbook::Workbook(const File& file, const Opening& opening)
    : root_("/vsizip/{" + file.path + "}/"), shown_(in_quotes(file.shown)), opening_(opening) {
  if (!exists(file.path)) throw missing(file.path, opening.dataset);
  InputLog::note(file.path);
  budget_ = unpacked_limit(file.path);
}

bool Workbook::has(const std::string& part) const {
  const GdalErrors quiet;
  return exists(root_ + part);
}

void Workbook::read(const std::string& part, const XmlReader& reader) const {
  const GdalErrors errors;
  const std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> file(VSIFOpenL((root_ + part).c_str(), "rb"), VSIFCloseL);
  if (!file) throw damaged("it has no " + in_quotes(part));
  if (size_of(root_ + part) > budget_) throw expands_too_far(shown_, budget_);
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

void Workbook::add_sheet(const std::string& name, Cells cells) {
  if (cells.rows() == 0) return;
  cells.pad();
  sheets_.emplace_back(table_source({std::move(cells), 0}, opening_))->layer = name;
}

DataError Workbook::damaged(std::string_view reason) const {
  return DataError("{} cannot be opened as a workbook ({}); save it again without a password, or as CSV", shown_,
                   reason);
}

}  // namespace stipple
