// YAML to nodes, through yaml-cpp's event API. Its node API drops data without a word: a key given
// twice, a second document, and the keys after an indented first line.
#pragma once

#include <string>

#include "synth/yaml/node.h"

namespace synth {

/// The one document of a file, which is an empty node if there is none. Throws `BadInput`.
const Node& parse_yaml(std::string name, std::string bytes, Documents& documents);

}  // namespace synth
