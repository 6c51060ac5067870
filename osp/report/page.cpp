#include "osp/report/page.hpp"

#include <fmt/core.h>

#include "osp/report/markup.hpp"

namespace eblow::osp::report {
namespace {

// In JSON a '<' can only be in a string. Escaped, it cannot end the script element.
std::string embeddable(std::string_view json) {
  std::string text;
  text.reserve(json.size());
  for (const char letter : json) {
    if (letter == '<') {
      text += "\\u003c";
    } else {
      text += letter;
    }
  }
  return text;
}

}  // namespace

std::string json_object(std::initializer_list<std::pair<std::string_view, std::string>> members) {
  std::string json = "{";
  for (const auto& [key, value] : members) {
    json += fmt::format("{}\"{}\":{}", json.size() > 1 ? "," : "", key, value);
  }
  return json + '}';
}

std::string json_number(std::optional<double> number) {
  return number ? fmt::format("{}", *number) : "null";
}

std::string make_page(std::string_view title, std::string_view json,
                      const std::vector<std::string_view>& assets) {
  std::string body;
  std::string code(report_asset("common.js"));
  for (const std::string_view name : assets) {
    (name.ends_with(".js") ? code : body) += report_asset(name);
  }
  return fmt::format(fmt::runtime(report_asset("page.html")),
                     fmt::arg("title", escape_markup(title)),
                     fmt::arg("style", report_asset("report.css")), fmt::arg("body", body),
                     fmt::arg("data", embeddable(json)), fmt::arg("code", code));
}

}  // namespace eblow::osp::report
