#include "netlist/text/xml.h"

#include "netlist/text/unicode.h"

namespace netlist {

std::string xml_text(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) {
    if (std::string_view("<>&\"'").find(c) == std::string_view::npos) {
      result += c;
    } else {
      result += "&#" + std::to_string(static_cast<int>(c)) + ";";
    }
  }
  return result;
}

}  // namespace netlist
