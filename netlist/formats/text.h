// JSON's pieces, and the headers of netlist/text/ under their earlier name.
#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "netlist/text/identifiers.h"
#include "netlist/text/json.h"
#include "netlist/text/printer.h"
#include "netlist/text/unicode.h"
#include "netlist/text/xml.h"

namespace netlist {

using Text = Printer;

/// Gives nothing the first time, and a comma after that.
class Comma {
 public:
  std::string_view operator()() { return std::exchange(first_, false) ? "" : ","; }

 private:
  bool first_ = true;
};

/// A JSON list of strings.
std::string json_strings(const std::vector<std::string>& texts);

}  // namespace netlist
