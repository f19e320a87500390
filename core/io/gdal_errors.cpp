#include "core/io/gdal_errors.h"

#include <algorithm>

#include "core/io/text/text.h"

namespace stipple {

GdalErrors::GdalErrors() {
  CPLPushErrorHandlerEx(keep, this);
  CPLSetCurrentErrorHandlerCatchDebug(FALSE);
}

GdalErrors::~GdalErrors() {
  CPLPopErrorHandler();
  CPLErrorReset();
}

void CPL_STDCALL GdalErrors::keep(CPLErr level, CPLErrorNum /*number*/, const char* message) {
  constexpr std::size_t kMostWarnings = 20;
  const auto* self = static_cast<const GdalErrors*>(CPLGetErrorHandlerUserData());
  auto& warnings = self->warnings_;
  if (level >= CE_Failure && self->failure_.empty()) {
    self->failure_ = without_password(message);
  } else if (level == CE_Warning && warnings.size() < kMostWarnings &&
             std::find(warnings.begin(), warnings.end(), message) == warnings.end()) {
    warnings.emplace_back(message);
  }
}

void GdalErrors::relay(Monitor& monitor) {
  for (const std::string& warning : std::exchange(warnings_, {})) monitor.say(Tone::Warning, warning);
}

std::string without_sql(const std::string& error) {
  const auto has = [&](const char* part) { return error.find(part) != std::string::npos; };
  if (!has("sqlite3_") && !has("SELECT ") && !has("INSERT ") && !has("CREATE ")) return error;
  if (has(": SELECT ")) return "it names an unknown field, or is not valid SQL";
  for (const std::string_view mark : {" failed: ", "): ", " : ", ": "}) {
    if (const std::size_t at = error.rfind(mark); at != std::string::npos)
      return std::string(trim(std::string_view(error).substr(at + mark.size())));
  }
  return "the database refused it";
}

}  // namespace stipple
