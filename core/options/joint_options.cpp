#include "core/options/joint_options.h"

#include "core/io/text/text.h"

namespace stipple {
namespace {

std::string_view add_words(std::string& list, std::string_view more) {
  std::vector<std::string> words = split(list, " ");
  for (const std::string& word : split(more, " ")) {
    if (std::find(words.begin(), words.end(), word) == words.end()) words.push_back(word);
  }
  return list = join(words, " ");
}

}  // namespace

JointOptions::JointOptions(const Options& first, std::string_view note) : note_(note) {
  for (const Option* option : first) entries_.push_back({*option});
}

void JointOptions::add(const Options& more, const Option* prominent) {
  for (const Option* other : more) {
    const auto known = std::find_if(entries_.begin(), entries_.end(),
                                    [&](const Entry& one) { return one.option.name == other->name; });
    if (known == entries_.end()) {
      Option& added = entries_.emplace_back(Entry{*other}).option;
      added.required = false;
      added.advanced = other != prominent;
      continue;
    }
    if (other->help != known->help && !known->help.ends_with(note_)) known->option.help = known->help += " " + note_;
    if (other->parent != known->option.parent) known->option.parent = {};
    known->option.words = add_words(known->words, other->words);
    known->option.holds = add_words(known->holds, other->holds);
  }
}

Options JointOptions::all() const {
  Options list;
  for (const Entry& entry : entries_) list.push_back(&entry.option);
  return list;
}

}  // namespace stipple
