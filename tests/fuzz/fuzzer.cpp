// libFuzzer's entry. The environment's READER names the reader to feed.
#include <cstdint>
#include <cstdlib>
#include <string>

#include "tests/fuzz/readers.h"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const name = std::getenv("READER");
  static const auto read = fuzz::readers.at(name != nullptr ? name : "spec");
  read(std::string(data, data + size));
  return 0;
}
