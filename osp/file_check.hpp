#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "osp/model/job_options.hpp"

// Judges the files of a stencil and of a job, whoever made them. cli/check.md has the rules.
// The writer's values come from the options; where those are silent, from the files' marks, and
// else from the defaults. A broken rule is a result. Bad input throws InputError, and an interrupt
// Interrupted.
namespace eblow::osp {

// One rule that is broken, or one kind of poor shot.
struct Finding {
  // A rectangle in um: on the stencil for its rules, and on the wafer for a job's.
  struct Place {
    Length left{};
    Length bottom{};
    Length right{};
    Length top{};
    std::string note{};  // such as the character's name
  };

  std::string rule{};  // "min_bridge"
  std::int64_t count = 0;
  std::string counted{};        // what the count is of: "character"
  std::string text{};           // a sentence that names the first place
  std::vector<Place> places{};  // at most 10,000; none if it is about a whole file
  bool is_on_stencil = false;
};

struct FileCheck {
  struct Job {
    std::vector<Shots> region_shots{};
    Shots character_shots{};
    Shots vsb_shots{};
    ShotFigures figures{};
    std::string top_cell{};
  };

  std::vector<Finding> faults{};   // empty when all holds; the wrong stencil comes first
  std::vector<Finding> remarks{};  // slivers, split polygons and lengthwise cuts
  WriterSettings rules{};          // that it judged by, defaults included
  std::size_t characters = 0;      // on the stencil
  StencilFigures stencil{};
  std::optional<Job> job{};
};

FileCheck check_stencil_file(const std::string& stencil, const JobOptions& options = {});

// The options name one layer, or none for the one that the job's marks name. Without a largest shot
// from either, it warns, and leaves the shots' size unjudged.
FileCheck check_job_file(const std::string& stencil, const std::string& layout,
                         const std::string& job, const JobOptions& options = {});

// The places as a KLayout report database (.lyrdb), with a category for each finding.
std::string format_markers(const FileCheck& check);

}  // namespace eblow::osp
