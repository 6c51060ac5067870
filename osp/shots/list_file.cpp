#include "osp/shots/list_file.hpp"

#include <fmt/core.h>

#include "osp/io/csv.hpp"

namespace eblow::osp::shots {

ListLines::ListLines(const Job& job, const Doses& doses) : job_(job), doses_(doses) {
  for (const Character& character : job.characters()) names_.push_back(csv_cell(character.name));
  for (std::size_t i = 0; i < doses.classes().size(); ++i) {
    dose_texts_.push_back(fmt::format("{}", doses.classes().dose(i)));
  }
}

void ListLines::append(const Field& field, std::string& text) const {
  const Length unit = job_.unit();
  const std::string start = fmt::format("{},{},", field.region + 1, field.number + 1);
  const std::string end = fmt::format(",{},{}\n", to_string(unit * field.window.low.x),
                                      to_string(unit * field.window.low.y));
  const auto add = [&](char before, Length length) { (text += before) += to_string(length); };
  for (const Shot& shot : field.shots) {
    text += start;
    Box box{{}, {}, {unit * shot.bounds.width(), unit * shot.bounds.height()}};
    if (shot.is_character()) {
      text += names_[shot.character];
      box = job_.characters()[shot.character].box;
    }
    add(',', unit * shot.bounds.low.x + box.x);
    add(',', unit * shot.bounds.low.y + box.y);
    add(',', box.size.width);
    add(',', box.size.height);
    char before = ',';
    for (const layout::Point corner : shot.corners) {
      add(std::exchange(before, ' '), unit * corner.x);
      add(' ', unit * corner.y);
    }
    text += shot.corners.empty() ? ",," : ",";
    text += dose_texts_[doses_.class_of(shot)];
    text += end;
  }
}

std::string dose_table(const std::vector<ShotSummary::DoseClass>& doses) {
  std::string text = "datatype,dose,shots\n";
  for (const auto& [datatype, dose, shots] : doses) {
    text += fmt::format("{},{},{}\n", datatype, dose, shots.count());
  }
  return text;
}

}  // namespace eblow::osp::shots
