#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "osp/model/measure.hpp"
#include "osp/model/shot_options.hpp"
#include "osp/model/writer_settings.hpp"

// What designing a stencil and exposing a layout give.
namespace eblow::osp {

struct LayerId {
  std::uint16_t number = 0;
  std::uint16_t datatype = 0;
  bool operator==(const LayerId&) const = default;
};

// What the check finds in a job's file, beside its faults.
struct ShotFigures {
  std::int64_t slivers = 0;          // shaped shots that are thinner than min-shot
  std::int64_t split_polygons = 0;   // that one shot could write, but several do
  std::int64_t lengthwise_cuts = 0;  // along a wire that one shot could span
  Length largest_deviation{};        // of an outline, by rounding and tolerance

  void add(const ShotFigures& other) {
    slivers += other.slivers;
    split_polygons += other.split_polygons;
    lengthwise_cuts += other.lengthwise_cuts;
    if (other.largest_deviation > largest_deviation) largest_deviation = other.largest_deviation;
  }
};

// How near a stencil comes to each of its rules. What it has none of is absent.
struct StencilFigures {
  std::optional<Length> least_clearance{};  // below 0 where an opening crosses the side of a box
  std::optional<Length> least_opening{};
  std::optional<Length> least_bridge{};
  std::optional<Length> largest_overhang{};
  std::optional<double> largest_open_area{};  // um^2
};

struct JobSummary {
  struct Layer {
    LayerId layer{};
    std::vector<Shots> region_shots{};  // with all layouts added
    Shots character_shots{};
    Shots vsb_shots{};
    ShotFigures figures{};
    std::string description{};  // what was written, such as "67/20+67/16 bias 0.01"
  };

  struct StencilSize {
    Size stencil{};
    Shots shots{};
    std::size_t characters = 0;
    std::int64_t slivers = 0;
    std::optional<double> seconds{};
    std::string folder{};  // of its results, such as "60x60"
  };

  std::vector<Layer> layers{};
  std::vector<Shots> region_shots{};           // with all layers added
  std::vector<Shots> vsb_only_region_shots{};  // the same without a stencil
  std::size_t characters = 0;                  // on the stencil
  std::size_t used_characters = 0;

  ShotFigures figures{};  // with all layers added
  StencilFigures stencil{};
  WriterSettings rules{};  // that the stencil and the jobs were checked against, defaults included
  std::vector<std::string> broken_stencil_rules{};  // such as "min_bridge"

  // From designing: no job has fewer shots with these apertures and shots, whatever its stencil.
  std::optional<Shots> floor_shots{};
  // From designing several sizes, rising. All other members are then those of the last.
  std::vector<StencilSize> sizes{};

  // At dose 1, with all layers added. Empty without the writer's dose and current density.
  std::vector<WritingTime> region_times{};
  std::vector<WritingTime> vsb_only_region_times{};

  // Of the slowest region.
  std::optional<double> seconds() const { return longest(region_times); }
  std::optional<double> vsb_only_seconds() const { return longest(vsb_only_region_times); }

 private:
  static std::optional<double> longest(const std::vector<WritingTime>& times) {
    std::optional<double> most;
    for (const WritingTime& time : times) {
      if (!most || time.total() > *most) most = time.total();
    }
    return most;
  }
};

}  // namespace eblow::osp
