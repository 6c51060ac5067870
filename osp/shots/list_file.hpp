#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "osp/model/shot_options.hpp"
#include "osp/shots/doses.hpp"

// The shot list and the table of doses. They are saved formats, which cli/shots.md describes.
namespace eblow::osp::shots {

inline constexpr std::string_view kListHeader =
    "region,field,character,x,y,width,height,corners,dose,field_x,field_y\n";

class ListLines {
 public:
  // Keeps references to both.
  ListLines(const Job& job, const Doses& doses);

  // Adds a line for each shot.
  void append(const Field& field, std::string& text) const;

 private:
  const Job& job_;
  const Doses& doses_;
  std::vector<std::string> names_;  // as cells
  std::vector<std::string> dose_texts_;
};

std::string dose_table(const std::vector<ShotSummary::DoseClass>& doses);

}  // namespace eblow::osp::shots
