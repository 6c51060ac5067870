#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "osp/model/measure.hpp"

namespace eblow::osp {

// The die is divided into a grid of regions, each with a column of the writer to itself.
struct RegionCounts {
  int columns = 1;
  int rows = 1;

  std::size_t total() const { return static_cast<std::size_t>(columns) * rows; }
  bool operator==(const RegionCounts&) const = default;
};

// What the shaped beam can form. Each kind includes those before it; triangles are half squares.
enum class ShotShapes { rectangles, triangles, trapezoids };

// What a fab knows of its machine and its stencil maker: the keys of a writer file. Lengths are in
// um on the wafer. What is absent takes its default, and 0 turns a rule off. data/writer.toml
// explains each, with its default.
struct WriterSettings {
  std::vector<Length> apertures{};
  std::vector<Size> stencils{};
  std::optional<Length> max_shot{};
  std::optional<Length> margin{};
  std::optional<bool> rows{};
  std::optional<RegionCounts> regions{};

  std::optional<Length> clearance{};
  std::optional<Length> min_opening{};
  std::optional<Length> min_bridge{};
  std::optional<Length> max_overhang{};
  std::optional<double> max_open_area{};  // um^2
  std::optional<double> reduction{};

  std::optional<Length> min_shot{};
  std::optional<ShotShapes> shot_shapes{};
  std::optional<Length> tolerance{};

  std::optional<Length> backscatter_range{};
  std::optional<double> backscatter_ratio{};
  std::optional<int> dose_classes{};
  std::optional<Length> field{};
  std::optional<double> dose{};             // uC/cm^2
  std::optional<double> current_density{};  // A/cm^2
  std::optional<double> settling{};         // ns
  std::optional<double> field_time{};       // ns

  bool operator==(const WriterSettings&) const = default;
};

}  // namespace eblow::osp
