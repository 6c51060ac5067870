#include <fmt/core.h>

#include <algorithm>

#include "lp/support/text.hpp"
#include "osp/io/plan_file.hpp"
#include "osp/io/table_file.hpp"
#include "osp/io/table_head.hpp"
#include "osp/model/matching.hpp"

namespace eblow::osp {
namespace {

void append_box_titles(std::string& text) {
  for (const LengthColumn& column : kLengthColumns) (text += ',') += column.name;
  text += ",vsb_shots";
}

void append_box_cells(std::string& text, const Character& character) {
  for (const LengthColumn& column : kLengthColumns) {
    (text += ',') += to_string(character.box.*column.member);
  }
  (text += ',') += std::to_string(character.vsb_shots.count());
}

const char* use_cell(Use use) {
  if (use == Use::optional) return ",";
  return use == Use::always ? ",always" : ",never";
}

}  // namespace

std::string format_table(const Table& table) {
  const bool has_use = std::any_of(table.characters.begin(), table.characters.end(),
                                   [](const Character& c) { return c.use != Use::optional; });
  std::string text;
  if (table.stencil) {
    text += fmt::format("# stencil: {} x {}\n", to_string(table.stencil->width),
                        to_string(table.stencil->height));
  }
  text += fmt::format("# unit: {}\nname", to_string(table.unit));
  append_box_titles(text);
  for (const std::string& label : table.regions) (text += ',') += csv_cell("repeats_" + label);
  text += has_use ? ",use\n" : "\n";

  for (const Character& character : table.characters) {
    text += csv_cell(character.name);
    append_box_cells(text, character);
    for (const std::int64_t repeats : character.repeats) (text += ',') += std::to_string(repeats);
    if (has_use) text += use_cell(character.use);
    text += '\n';
  }
  return text;
}

std::string format_placements(const Table& table, const Plan& plan) {
  if (plan.unit != table.unit) return format_placements(table, in_unit(plan, table.unit));
  std::string text = "name,x,y";
  append_box_titles(text);
  text += ",shots_saved\n";

  const std::vector<std::optional<CharId>> matches = match_placements(table, plan);
  for (std::size_t i = 0; i < matches.size(); ++i) {
    const Placement& placement = plan.placements[i];
    if (!matches[i]) {
      throw InputError({}, quote(placement.name) + " is not in the table",
                       "give the table that the plan was made for");
    }
    const Character& character = table.characters[*matches[i]];
    text += fmt::format("{},{},{}", csv_cell(placement.name), to_string(placement.x),
                        to_string(placement.y));
    append_box_cells(text, character);
    text += fmt::format(",{}\n", character.total_saving().count());
  }
  return text;
}

}  // namespace eblow::osp
