#pragma once

#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "osp/formats/layout_writer.hpp"
#include "osp/model/shot_options.hpp"
#include "osp/shots/doses.hpp"

namespace eblow::osp::shots {

// Streams a job whose datatypes are dose classes: a cell for each field, one for each character in
// each of its classes, and the top cell. It keeps the marks of the job that it comes from.
class DosedJob {
 public:
  // Keeps references to the job and the doses.
  DosedJob(const Job& job, const Doses& doses, const ShotOutputs& outputs);

  void add(const Field& field);
  void finish();

 private:
  using DosedCharacter = std::pair<int, std::size_t>;  // with its class

  layout::Layer layer_of(std::size_t dose_class) const;
  const std::string& cell_of(DosedCharacter character);
  void add_marks(const layout::Marks& marks, std::size_t dose_class, layout::Point place);

  const Job& job_;
  const Doses& doses_;
  std::unique_ptr<layout::LayoutWriter> writer_;
  std::map<DosedCharacter, std::string> character_cells_;
  std::vector<std::pair<std::string, layout::Point>> field_cells_;  // with their origins
};

}  // namespace eblow::osp::shots
