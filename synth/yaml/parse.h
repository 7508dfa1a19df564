// YAML to nodes, through yaml-cpp's event API. Its node API drops data without a word: a key given
// twice, a second document, and the keys after an indented first line.
#pragma once

#include <optional>
#include <string>

#include "synth/yaml/node.h"

namespace synth {

/// The one document of a file, which is an empty node if there is none. Throws `BadInput`.
#if __has_cpp_attribute(gnu::no_dangling)
[[gnu::no_dangling]]
#endif
const Node& parse_yaml(std::string name, std::string bytes, Documents& documents);

/// A pass before the parser's, which moves no line. It undoes what word processors do to
/// punctuation, and finds the slips that yaml-cpp passes over or reports far from their cause.
/// Returns the place of a bracket that is never closed.
std::optional<Place> proofread(Source& source);

}  // namespace synth
