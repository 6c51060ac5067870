#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "osp/model/job_summary.hpp"
#include "osp/model/measure.hpp"
#include "osp/model/writer_settings.hpp"

// What designing a stencil and exposing a layout take. Lengths are in um.
namespace eblow::osp {

enum class JobFormat { gds, oasis };

// The job does not depend on `threads`.
struct JobOptions {
  std::vector<LayerId> layers{};
  Length max_shot{};  // the side of the largest variable-shaped shot
  int region_columns = 1;
  int region_rows = 1;
  std::vector<std::string> top_cells{};  // for layouts that have several
  bool skip_missing_cells = false;
  JobFormat format = JobFormat::gds;
  std::optional<Length> tile{};  // the side of the tiles; by default it follows the density
  int threads = 0;               // 0: all cores

  const std::atomic<bool>* interrupt = nullptr;
  // They are called from any thread, but from one at a time.
  std::function<void(std::string_view phase, std::size_t done, std::size_t total)> on_progress{};
  std::function<void(const std::string&)> on_warning{};

  // All of the writer's keys. One that is given here overrides its member in these options, and in
  // DesignOptions.
  WriterSettings writer{};
};

// Without a time limit or an interrupt, the results depend only on the layouts and these options.
struct DesignOptions {
  JobOptions job{};
  std::vector<Length> apertures{};  // the sides that a character's box may have
  Size stencil{};
  Length margin{};    // the least blank on each side of a pattern
  bool rows = false;  // all characters get one height and equal vertical blanks
  double effort = 1;  // scales the fixed amount of work
  std::uint64_t seed = 1;
  std::optional<double> time_limit{};                            // seconds after `began`
  std::optional<std::chrono::steady_clock::time_point> began{};  // default: the call
};

// Opens a result by its name, such as "stencil.gds" or "chip/job-66.20.gds", and returns what takes
// its bytes. The results are whole and checked only once the call that was given this has returned.
using OpenResult = std::function<std::function<void(std::string_view)>(const std::string& name)>;

}  // namespace eblow::osp
