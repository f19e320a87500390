#include "core/analyses/run.h"
#include "core/include/stipple/stipple.h"

namespace stipple {
namespace {

class FeedbackMonitor : public Monitor {
 public:
  explicit FeedbackMonitor(const Feedback& feedback) : feedback_(feedback) {}

  void say(Tone tone, const std::string& text) override {
    if (feedback_.message) feedback_.message(text, tone == Tone::Warning);
  }
  void show_progress(std::string_view stage, double fraction) override {
    if (feedback_.progress && !feedback_.progress(std::string(stage), fraction)) stopped_ = true;
  }
  bool interrupted() const override { return stopped_; }

 private:
  const Feedback& feedback_;
  std::atomic<bool> stopped_ = false;
};

}  // namespace

std::string version() { return std::string(release()); }

GDALDatasetUniquePtr run(const std::string& analysis, const std::map<std::string, std::string>& options,
                         const Feedback& feedback) {
  FeedbackMonitor monitor(feedback);
  return GDALDatasetUniquePtr(
      Run(find_analysis(analysis), {options.begin(), options.end()}, monitor).dataset().release());
}

}  // namespace stipple
