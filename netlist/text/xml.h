// Keeps users' names text in XML and HTML.
#pragma once

#include <string>
#include <string_view>

namespace netlist {

/// An element's text or an attribute's value. It is well formed whatever bytes `text` holds.
std::string xml_text(std::string_view text);

}  // namespace netlist
