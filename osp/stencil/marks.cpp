#include "osp/stencil/marks.hpp"

#include <fmt/core.h>

#include "lp/support/text.hpp"
#include "osp/io/writer_keys.hpp"

namespace eblow::osp::layout {

std::string make_mark(std::string_view key, std::string_view value) {
  return fmt::format("{}{}={}", kMarkPrefix, key, value);
}

std::optional<std::string> find_mark(const Marks& marks, std::string_view key) {
  const std::string start = make_mark(key, "");
  for (const std::string& mark : marks) {
    if (mark.starts_with(start)) return mark.substr(start.size());
  }
  return std::nullopt;
}

void refuse_mark(std::string_view key, std::string_view value, const std::string& file) {
  throw InputError({file}, fmt::format("its mark {} is damaged", quote(make_mark(key, value))),
                   "delete that text in a layout editor, or write the file again");
}

const Marks& marks_of(const Chip& chip) {
  const Cell* cell = &chip.top();
  while (cell->marks.empty() && cell->references.size() == 1 && cell->arrays.empty()) {
    cell = &chip.library.cells[cell->references.front().cell];
  }
  return cell->marks;
}

Marks to_marks(const WriterSettings& settings) {
  Marks marks;
  for (const WriterKey& key : writer_keys()) {
    for (const std::string& value : key.access.values(settings)) {
      marks.push_back(make_mark(key.name, value));
    }
  }
  return marks;
}

WriterSettings settings_in(const Marks& marks, const std::string& file) {
  WriterSettings settings;
  for (const WriterKey& key : writer_keys()) {
    const std::optional<std::string> value = find_mark(marks, key.name);
    if (!value || key.access.is_list) continue;
    try {
      key.access.parse(*value, {file}, settings);
    } catch (const InputError&) {
      refuse_mark(key.name, *value, file);
    }
  }
  return settings;
}

WriterSettings stencil_rules_in_force(const Writer& writer, Length unit) {
  const GridWriter grid = writer.on_grid(unit);
  return {.clearance = unit * grid.clearance,
          .min_opening = unit * grid.min_opening,
          .min_bridge = unit * grid.min_bridge,
          .max_overhang = unit * grid.max_overhang,
          .max_open_area = writer.given().max_open_area.value_or(0)};
}

WriterSettings cutting_rules_in_force(const Writer& writer, Length unit) {
  const GridWriter grid = writer.on_grid(unit);
  return {.min_shot = unit * grid.min_shot,
          .shot_shapes = grid.shot_shapes,
          .tolerance = unit * grid.tolerance};
}

WriterSettings rules_in_force(const Writer& writer, Length unit) {
  return overlaid(stencil_rules_in_force(writer, unit), cutting_rules_in_force(writer, unit));
}

WriterSettings shot_rules_in_force(const Writer& writer, Length unit) {
  WriterSettings rules = cutting_rules_in_force(writer, unit);
  rules.max_shot = writer.given().max_shot;
  rules.regions = writer.regions();
  return rules;
}

WriterSettings with_marked(WriterSettings given, WriterSettings marked) {
  const std::optional<Length> max_shot = given.max_shot ? given.max_shot : marked.max_shot;
  if (max_shot && marked.min_shot > max_shot) marked.min_shot.reset();
  return overlaid(std::move(given), marked);
}

}  // namespace eblow::osp::layout
