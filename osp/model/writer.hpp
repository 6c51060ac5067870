#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "osp/model/job_options.hpp"
#include "osp/model/writer_settings.hpp"

namespace eblow::osp {

// By default a sliver is thinner than this part of the largest shot.
inline constexpr int kSliversInAShot = 20;

// The writer in steps of one layout's grid, with every default filled in. A least length is rounded
// up and a greatest one down, so what holds here holds in um. A rule of 0 is off.
struct GridWriter {
  std::int64_t reach = 0;  // the side of the largest pattern that a character holds
  std::int64_t max_shot = 0;
  std::int64_t min_shot = 0;
  std::int64_t tolerance = 0;
  ShotShapes shot_shapes = ShotShapes::trapezoids;

  std::int64_t clearance = 0;
  std::int64_t min_opening = 0;
  std::int64_t min_bridge = 0;
  std::int64_t max_overhang = 0;
  std::int64_t max_open_area = 0;

  bool operator==(const GridWriter&) const = default;
};

// What the machine and the stencil maker can do. It is valid, and never changes.
// A command gives only what it needs: without apertures or a largest shot, those are 0 here.
class Writer {
 public:
  // Throws InputError for a value out of range, or one that leaves no room.
  explicit Writer(WriterSettings settings);

  // For a stencil that exists, and whose largest pattern may be `reach`. It is taken as it was
  // made, so no rule can leave too little room in it.
  Writer for_stencil(Length aperture, Length reach) const;

  // As they were given, but that apertures and stencils rise.
  const WriterSettings& given() const { return given_; }

  Length aperture() const { return given_.apertures.empty() ? Length{} : given_.apertures.back(); }
  Size stencil() const { return given_.stencils.empty() ? Size{} : given_.stencils.back(); }
  Length max_shot() const { return given_.max_shot.value_or(Length{}); }
  bool rows() const { return given_.rows.value_or(false); }
  RegionCounts regions() const { return given_.regions.value_or(RegionCounts{}); }
  double reduction() const { return given_.reduction.value_or(1); }
  Length field() const { return given_.field.value_or(kUsualField); }
  int dose_classes() const { return given_.dose_classes.value_or(kUsualDoseClasses); }

  // `unit` is a layout's database unit.
  GridWriter on_grid(Length unit) const;

  // What each side of a pattern leaves blank in its box: the margin, the clearance, and half a
  // bridge to the neighbour.
  Length least_blank(Length unit) const;

 private:
  static constexpr Length kUsualField{100 * kTicksPerUnit};
  static constexpr int kUsualDoseClasses = 64;

  Length stencil_rule(const std::optional<Length>& given, int parts, Length unit) const;
  void check_ranges() const;
  void check_room() const;

  WriterSettings given_;
  std::optional<Length> reach_;
};

// The options' own members fill in what their `writer` leaves open.
WriterSettings settings_of(const JobOptions& options);
WriterSettings settings_of(const DesignOptions& options);

}  // namespace eblow::osp
