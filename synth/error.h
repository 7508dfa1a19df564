// What is thrown when the fault lies outside mixsynth.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace synth {

struct Diagnostic {
  /// Empty for an error of the command line.
  std::string file;
  /// Counted from 1. Columns count characters.
  std::size_t line = 1;
  std::size_t column = 1;
  /// The cause, and how to mend it.
  std::string message;
  /// The line itself, and under it a mark at the column.
  std::string excerpt;
};

/// A spec, a technology file, a table, a netlist or an option cannot be used.
class BadInput : public std::runtime_error {
 public:
  /// There must be at least one.
  explicit BadInput(std::vector<Diagnostic> errors)
      : std::runtime_error(errors.at(0).message), errors_(std::move(errors)) {}
  /// An error that has no place within a file.
  BadInput(const std::string& file, const std::string& message)
      : BadInput({{file, 1, 1, message, ""}}) {}
  BadInput(const Diagnostic& place, const std::string& message)
      : BadInput({{place.file, place.line, place.column, message, place.excerpt}}) {}

  [[nodiscard]] const std::vector<Diagnostic>& errors() const { return errors_; }

 private:
  std::vector<Diagnostic> errors_;
};

/// A file could not be written.
class WriteError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace synth
