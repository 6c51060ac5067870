#include "osp/formats/common/oddities.hpp"

#include <fmt/core.h>

#include <array>

#include "lp/support/text.hpp"
#include "osp/geometry/booleans.hpp"

namespace eblow::osp::layout {
namespace {

struct OddityWords {
  std::string_view one;
  std::string_view several;
  std::string_view outcome;
};

// In the order of Oddity.
constexpr std::array<OddityWords, 4> kOddityWords{{
    {"path of zero width", "paths of zero width",
     "left out; a single-pass line needs a width to be written"},
    {"shape without area", "shapes without area", "left out"},
    {"path with end extensions that its type does not have",
     "paths with end extensions that their type does not have",
     "extended, as KLayout shows it; other tools may not"},
    {"XELEMENT record that only its writer can read",
     "XELEMENT records that only their writer can read",
     "left out; if that is geometry, export it as polygons"},
}};

}  // namespace

bool has_area(const Contour& contour) {
  // Merging may take time with the square of this. Longer contours are taken to have area.
  constexpr std::size_t kMostCornersMerged = 64;
  WideCoord doubled = 0;
  for_each_edge(contour, [&](Point from, Point to) { doubled += cross(from, to); });
  if (doubled != 0) return true;
  // Loops of opposite sense cancel in the sum, and are still drawn.
  const Contour simple = simplified(contour);
  if (simple.empty()) return false;
  return simple.size() > kMostCornersMerged || !merge({.contours = {simple}}).empty();
}

void OddityLog::add(CellId cell, const Sighting& sighting) {
  const auto [entry, is_new] =
      entries_.try_emplace({sighting.kind, sighting.layer}, Entry{cell, sighting});
  if (!is_new) entry->second.first.count += sighting.count;
}

std::vector<std::string> OddityLog::warnings(const Library& library) const {
  std::vector<std::string> texts;
  for (const auto& [key, entry] : entries_) {
    const auto& [kind, layer, place, count] = entry.first;
    const OddityWords& words = kOddityWords[static_cast<std::size_t>(kind)];
    const std::string at =
        place ? fmt::format("at ({}, {}) um ", osp::to_string(library.unit * place->x),
                            osp::to_string(library.unit * place->y))
              : "";
    texts.push_back(
        fmt::format("{} {}{} ({}{}in cell {}): {}", count, count == 1 ? words.one : words.several,
                    layer ? " on layer " + to_string(*layer) : "", count == 1 ? "" : "the first ",
                    at, quote(library.cells[entry.cell].name), words.outcome));
  }
  return texts;
}

}  // namespace eblow::osp::layout
