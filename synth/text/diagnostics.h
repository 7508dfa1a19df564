// Places in a user's input, the errors there, and notices of what was assumed.
#pragma once

#include <fmt/core.h>

#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

#include "synth/error.h"
#include "synth/text/source.h"

namespace synth {

struct Place;

class Diagnostics {
 public:
  /// Reading goes on, so that one run reports every error.
  void error(Place place, std::string message);

  /// Reading cannot go on: throws `BadInput` with this error and those before it.
  [[noreturn]] void fatal(Place place, std::string message);

  /// Only the first few of a `kind` are kept, and the rest are counted.
  void notice(const std::string& kind, std::string sentence);
  template <class First, class... More>
  void notice(const std::string& kind, fmt::format_string<const First&, const More&...> sentence,
              const First& first, const More&... more) {
    notice(kind, fmt::format(sentence, first, more...));
  }

  /// Throws `BadInput` if there was an error.
  void stop_on_errors();

  [[nodiscard]] bool has_errors() const { return !errors_.empty(); }
  [[nodiscard]] std::vector<std::string> notices() const;

 private:
  struct Kind {
    std::string name;
    std::vector<std::string> sentences;
    std::size_t others = 0;
  };

  [[noreturn]] void raise();

  std::vector<Diagnostic> errors_;
  std::size_t repeats_ = 0;
  std::vector<Kind> notices_;
};

struct Source {
  /// As the user gave it.
  std::string name;
  /// UTF-8, with line feeds.
  std::string text;
  /// Takes what is said of its places.
  Diagnostics* diagnostics = nullptr;
  /// Not empty if it is that sheet of a workbook, with a line for each row and tabs between cells.
  std::string sheet = {};
};

/// Valid while its source lives. A value that stands in no file, such as an option's or one that is
/// only tried, has no source, and its reports and notices go unheard.
struct Place {
  const Source* source = nullptr;
  std::size_t offset = 0;

  [[nodiscard]] Diagnostics& diagnostics() const { return *source->diagnostics; }

  template <class... Args>
  void report(fmt::format_string<const Args&...> message, const Args&... args) const {
    if (source != nullptr) diagnostics().error(*this, fmt::format(message, args...));
  }
  template <class... Args>
  [[noreturn]] void fatal(fmt::format_string<const Args&...> message, const Args&... args) const {
    diagnostics().fatal(*this, fmt::format(message, args...));
  }
  template <class... Args>
  void notice(const char* kind, fmt::format_string<const Args&...> text,
              const Args&... args) const {
    if (source != nullptr) diagnostics().notice(kind, fmt::format(text, args...));
  }
};

Diagnostic diagnostic_at(Place place, std::string message = "");

/// The same with no messages for many places of one source, in one pass over it.
std::vector<Diagnostic> diagnostics_at(const std::vector<Place>& places);

/// One value cannot be read. Reading goes on with the next, through `attempt`.
class Refusal : public std::runtime_error {
 public:
  Refusal(Place place, const std::string& message) : std::runtime_error(message), place_(place) {}
  /// For a value that cannot be read because of an error that is recorded.
  static Refusal already_reported() { return {{}, ""}; }
  [[nodiscard]] Place place() const { return place_; }

 private:
  Place place_;
};

/// Runs `read`, and reports its refusal if it throws one.
template <class Read>
bool attempt(const Read& read) {
  try {
    read();
    return true;
  } catch (const Refusal& refusal) {
    refusal.place().report("{}", refusal.what());
    return false;
  }
}

/// The same for each of `all`. False if any was refused.
template <class All, class Read>
bool attempt_each(const All& all, const Read& read) {
  bool sound = true;
  for (const auto& one : all) sound &= attempt([&] { read(one); });
  return sound;
}

/// Decodes a spec, a technology file or a table, and refuses one that is not text.
Source text_source(std::string name, std::string bytes, Diagnostics& diagnostics);

}  // namespace synth
