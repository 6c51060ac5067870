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

// As `+`, `-` and `&` in a layer expression.
enum class LayerOperation { unite, subtract, intersect };

// Combines the result so far with one more drawn layer.
struct LayerStep {
  LayerOperation operation = LayerOperation::unite;
  LayerId layer{};
  bool operator==(const LayerStep&) const = default;
};

// A rectangle in the layout's coordinates.
struct LayoutWindow {
  Length left{};
  Length bottom{};
  Length right{};
  Length top{};
};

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

  // What is written is derived in this order. Lengths must lie on the layout's grid.
  // The job of layers[i] starts from that layer and takes layer_steps[i], if there is such an
  // entry.
  std::vector<std::vector<LayerStep>> layer_steps{};
  Length bias{};        // every edge of the merged result moves outward; inward if it is negative
  bool invert = false;  // within the window, or else the top cell's bounds
  std::optional<LayoutWindow> window{};  // only this is written, and the regions divide it
  // Warns of layers that overlap, and of what the bias loses. That takes a pass over the whole
  // layout, which each part of a job would repeat.
  bool survey_layers = true;
};

// Adds a job to `layers` and `layer_steps`, unless it is there: "67/20", or layers joined by +, -
// and
// &, from left to right. Throws InputError for other text.
void add_layer(JobOptions& options, std::string_view expression);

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

  // The path of a stencil to begin from. If it is kept, its characters stay where they are, and the
  // jobs that were made with it stay good.
  std::string start{};
  bool keep = false;
};

// Opens a result by its name, such as "stencil.gds" or "chip/job-66.20.gds", and returns what takes
// its bytes. The results are whole and checked only once the call that was given this has returned.
using OpenResult = std::function<std::function<void(std::string_view)>(const std::string& name)>;

}  // namespace eblow::osp
