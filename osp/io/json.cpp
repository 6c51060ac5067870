#include "osp/io/json.hpp"

#include <fmt/core.h>

namespace eblow::osp {

std::string json_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') quoted += '\\';
    if (static_cast<unsigned char>(c) < ' ') {
      quoted += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      quoted += c;
    }
  }
  return quoted + '"';
}

std::string json_array(const std::vector<Shots>& shots) {
  std::string text;
  for (const Shots each : shots)
    text += fmt::format("{}{}", text.empty() ? "" : ", ", each.count());
  return '[' + text + ']';
}

std::string json_lines(const std::vector<std::string>& elements) {
  if (elements.empty()) return "[]";
  std::string text = "[";
  for (const std::string& element : elements) ((text += "\n    ") += element) += ',';
  text.pop_back();
  return text + "\n  ]";
}

}  // namespace eblow::osp
