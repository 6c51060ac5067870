#pragma once

#include <optional>
#include <vector>

#include "osp/check/coverage.hpp"
#include "osp/job/shot_list.hpp"

// Judges a job tile by tile, and shares no logic with what made it.
namespace eblow::osp::layout::check {

class TileCheck {
 public:
  // The characters are those on the stencil.
  TileCheck(const std::vector<JobCharacter>& characters, Coord max_shot);

  // Whether each shot is one that the writer can fire, and whether they write exactly what is drawn
  // in the window. All is seen from the tile's corner.
  std::optional<Fault> find_fault(const Shapes& drawn, const TileShots& shots,
                                  const Rect& window) const;

 private:
  std::optional<Fault> add_exposed(const ShotList& shots, Shapes& exposed) const;

  std::vector<Shapes> characters_;
  Coord max_shot_;
};

// A tile's check takes its guests on trust. This one sees that they are exactly what the other
// tiles fire into it.
class SeamCheck {
 public:
  // Keeps a reference to the characters.
  SeamCheck(const TileGrid& grid, const std::vector<JobCharacter>& characters);

  // The shots that all of these tiles have.
  void add(const std::vector<Coord>& tiles, const TileShots& shots);
  // Once all tiles that have shots are added.
  std::optional<Fault> find_fault() const;

 private:
  struct Rim {
    ShotList leaving;
    ShotList guests;
  };

  std::optional<Fault> find_fault_at(Coord tile, const std::vector<Coord>& neighbours) const;

  TileGrid grid_;
  const std::vector<JobCharacter>& characters_;
  std::vector<Rim> rims_;
  std::vector<std::size_t> rim_of_;  // for each tile; the first rim is an empty one
};

}  // namespace eblow::osp::layout::check
