// libFuzzer's entry. The environment's READER names the reader to feed.
#include <cstdint>
#include <cstdlib>
#include <map>

#include "tests/fuzz/readers.h"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const std::map<std::string, void (*)(const std::string&)> readers = {
      {"spec", fuzz::spec},
      {"quantity", fuzz::quantity},
      {"table", fuzz::table},
      {"workbook", fuzz::workbook},
      {"netlist", fuzz::netlist}};
  static const char* const name = std::getenv("READER");
  static const auto read = readers.at(name != nullptr ? name : "spec");
  read(std::string(data, data + size));
  return 0;
}
