#include "osp/formats/common/writer.hpp"

#include <utility>

#include "lp/support/text.hpp"
#include "osp/geometry/plain_contours.hpp"

namespace eblow::osp::layout {
namespace {

// GDSII's limit, which old readers hold to.
constexpr std::size_t kMaxNameLength = 32;

// '$' is legal too, and is kept for telling equal names apart.
bool is_plain(char letter) {
  return (letter >= '0' && letter <= '9') || (letter >= 'a' && letter <= 'z') ||
         (letter >= 'A' && letter <= 'Z');
}

std::string last_letters(const std::string& text, std::size_t count) {
  return text.substr(text.size() - std::min(text.size(), count));
}

}  // namespace

std::string LayoutWriter::reserve_name(std::string_view wanted) {
  std::string plain(wanted.empty() ? "_" : wanted);
  std::replace_if(
      plain.begin(), plain.end(), [](char letter) { return !is_plain(letter); }, '_');
  plain = last_letters(plain, kMaxNameLength);
  std::string name = plain;
  for (int& uses = name_uses_[to_lower(plain)]; uses++ > 0;) {
    const std::string suffix = '$' + std::to_string(uses);
    name = last_letters(plain, kMaxNameLength - suffix.size()) + suffix;
    if (name_uses_.try_emplace(to_lower(name), 1).second) break;
  }
  return name;
}

void LayoutWriter::add_geometry(Layer layer, const Geometry& geometry) {
  std::vector<Contour> contours;
  for (const Polygon& polygon : geometry) {
    for (Contour& contour : to_plain_contours(polygon, kMaxContourPoints)) {
      contours.push_back(std::move(contour));
    }
  }
  add_contours(layer, std::move(contours));
}

}  // namespace eblow::osp::layout
