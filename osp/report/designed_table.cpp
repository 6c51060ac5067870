#include "osp/report/designed_table.hpp"

#include <algorithm>
#include <string_view>

#include "osp/extract/extraction.hpp"
#include "osp/stencil/stencil_reader.hpp"

namespace eblow::osp::report {
namespace {

bool is_numbered(std::string_view name, std::string_view prefix) {
  return name.size() > prefix.size() && name.starts_with(prefix) &&
         name.find_first_not_of("0123456789", prefix.size()) == std::string_view::npos;
}

}  // namespace

bool is_uncovered_line(const Character& character) {
  return character.name == layout::kUncoveredName && character.total_saving() == Shots{};
}

bool is_designed(const Table& table) {
  const auto has_a_number = [](const Character& character) {
    return is_numbered(character.name, "CP_") || is_numbered(character.name, layout::kRectPrefix);
  };
  return std::ranges::any_of(table.characters, is_uncovered_line) &&
         std::ranges::all_of(table.characters, [&](const Character& character) {
           return has_a_number(character) || is_uncovered_line(character);
         });
}

}  // namespace eblow::osp::report
