#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "osp/formats/layout_writer.hpp"
#include "osp/job/tally.hpp"

namespace eblow::osp::layout {

// The top cell's name ends in the version of the job's format. data/README.md describes that.
inline constexpr std::string_view kJobTopCell = "EBLOW_JOB_V1";

// "job-66.20.gds"
std::string job_file_name(Layer layer, JobFormat format);
LayoutFormat to_layout_format(JobFormat format);

// Streams one job: a cell for each kind of tile, one for each character in use, and the top cell.
// It keeps references to the work and the characters.
class JobFile {
 public:
  JobFile(const LayerWork& work, const CharacterSet& set, JobFormat format, ByteSink sink);

  // Each kind once, in order.
  void add(std::size_t kind, KindResult result);

  void finish();
  Tally tally() && { return std::move(tally_); }

 private:
  void add_marks(const std::vector<std::size_t>& used);

  const LayerWork& work_;
  const CharacterSet& set_;
  std::unique_ptr<LayoutWriter> writer_;
  std::vector<std::string> character_cells_;
  std::vector<std::pair<std::string, std::size_t>> tile_cells_;  // with their kinds
  std::optional<Point> mark_place_;  // within the bounds of a shot, so that marks change none
  Tally tally_;
};

}  // namespace eblow::osp::layout
