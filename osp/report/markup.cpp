#include "osp/report/markup.hpp"

#include <fmt/core.h>

#include "lp/support/text.hpp"
#include "osp/model/measure.hpp"

namespace eblow::osp::report {
namespace {

constexpr std::string_view kReplacement = "\xef\xbf\xbd";

void append_contour(const layout::Contour& contour, std::string& data) {
  const auto decimal = [](layout::Coord ticks) { return to_string(Length(ticks)); };
  data += fmt::format("M{} {}", decimal(contour.front().x), decimal(contour.front().y));
  for (std::size_t i = 1; i < contour.size(); ++i) {
    const layout::Point to = contour[i];
    if (to.y == contour[i - 1].y) {
      data += 'H' + decimal(to.x);
    } else if (to.x == contour[i - 1].x) {
      data += 'V' + decimal(to.y);
    } else {
      data += fmt::format("L{} {}", decimal(to.x), decimal(to.y));
    }
  }
  data += 'Z';
}

}  // namespace

std::string as_utf8(std::string_view bytes) {
  if (is_utf8(bytes)) return std::string(bytes);
  std::string text;
  for (const char& byte : bytes) {
    text += static_cast<unsigned char>(byte) < 0x80 ? std::string_view(&byte, 1) : kReplacement;
  }
  return text;
}

std::string escape_markup(std::string_view bytes) {
  const std::string text = as_utf8(bytes);
  std::string escaped;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto code = static_cast<unsigned char>(text[i]);
    const std::string_view three = std::string_view(text).substr(i, 3);
    // XML cannot hold most control characters, U+FFFE or U+FFFF, even escaped.
    if (three == "\xef\xbf\xbe" || three == "\xef\xbf\xbf") {
      escaped += kReplacement;
      i += 2;
    } else if (std::string_view("&<>\"'\t\n\r").find(text[i]) != std::string_view::npos) {
      escaped += text[i] == '&' ? "&amp;" : fmt::format("&#{};", code);
    } else if (code < 0x20) {
      escaped += kReplacement;
    } else {
      escaped += text[i];
    }
  }
  return escaped;
}

std::string path_data(const layout::Geometry& geometry) {
  std::string data;
  for (const layout::Polygon& polygon : geometry) {
    append_contour(polygon.outline, data);
    for (const layout::Contour& hole : polygon.holes) append_contour(hole, data);
  }
  return data;
}

std::string with_commas(long long count) {
  std::string text = std::to_string(count);
  for (auto at = std::ssize(text) - 3; at > (count < 0 ? 1 : 0); at -= 3)
    text.insert(text.begin() + at, ',');
  return text;
}

std::string name_without_folder(const std::string& path) {
  return as_utf8(path.substr(path.rfind('/') + 1));
}

}  // namespace eblow::osp::report
