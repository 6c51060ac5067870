#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// What the reports share: the frame of the page, and the JSON that its scripts draw from.
namespace eblow::osp::report {

// The text of a file in assets/, which the build embeds.
std::string_view report_asset(std::string_view name);

// Each value is JSON already.
std::string json_object(std::initializer_list<std::pair<std::string_view, std::string>> members);

template <typename Sequence, typename ToJson>
std::string json_array(const Sequence& items, const ToJson& to_json) {
  std::string json = "[";
  for (const auto& item : items) {
    if (json.size() > 1) json += ',';
    json += to_json(item);
  }
  return json + ']';
}

// null if it is absent.
std::string json_number(std::optional<double> number);

// A whole page that needs nothing else. `assets` name the parts of its body and its scripts.
std::string make_page(std::string_view title, std::string_view json,
                      const std::vector<std::string_view>& assets);

}  // namespace eblow::osp::report
