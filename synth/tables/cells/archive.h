// The XML parts of a zip archive, as a workbook is.
#pragma once

#include <memory>
#include <pugixml.hpp>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

struct zip;

namespace synth {

/// The message completes "this workbook cannot be read: ".
class DamagedWorkbook : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Archive {
 public:
  /// `bytes` must outlive it. Throws `DamagedWorkbook`, as `load` does.
  explicit Archive(const std::string& bytes);

  [[nodiscard]] bool has(const std::string& part) const;

  /// All parts that are loaded share one limit on their unpacked size, whatever they claim it is.
  pugi::xml_document load(const std::string& part);

 private:
  std::unique_ptr<zip, void (*)(zip*)> zip_;
  std::size_t unpacked_ = 0;
};

// Programs differ in the prefixes that they give to names, so these compare without any.

bool is_named(pugi::xml_node node, std::string_view name);
pugi::xml_node child(pugi::xml_node parent, std::string_view name);
std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name);
/// Empty if there is none.
std::string_view attribute(pugi::xml_node node, std::string_view name);

}  // namespace synth
