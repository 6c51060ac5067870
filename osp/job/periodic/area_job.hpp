#pragma once

#include <optional>
#include <vector>

#include "osp/job/periodic/form_plan.hpp"
#include "osp/job/periodic/survey.hpp"
#include "osp/job/tile.hpp"

namespace eblow::osp::layout::periodic {

// The shots of those periodic areas of a layer that a stencil writes by counting. They are laid out
// for the whole layer, so no seam disturbs them, and each tile takes its share.
class AreaJob {
 public:
  // Keeps a reference to the survey.
  AreaJob(const Survey& survey, const StencilPatterns& on_stencil, const Poll& poll);

  // The heaviest area, and the steps by which its commonest block repeats.
  struct Rhythm {
    Rect bounds{};
    Lattice blocks{};
  };
  std::optional<Rhythm> rhythm() const;

  // Appends what is equal for windows that have equal shots in them.
  void sign(const Rect& window, std::vector<Coord>& signature) const;

  // The shapes touch the window, and are seen from `origin`. Absent if it writes none of them.
  std::optional<Shapes> shapes_left(const Shapes& shapes, const Rect& window, Point origin) const;

  // A shot belongs to the tile that holds its lower-left corner.
  void add_to(WrittenTile& tile, const Rect& window) const;

 private:
  struct Form {
    std::optional<FormPlan> plan{};
    RectTree runs{};
    std::vector<std::vector<Point>> plain_centres{};  // of each member, doubled, from its box
  };

  // Calls visit(area, filling, sites) for the blocks of each run that are near a window.
  template <typename Visit>
  void for_each_run(const Rect& window, const Visit& visit) const;
  const Framing& framing_of(const Area& area) const;

  const Survey& survey_;
  Coord reach_;
  std::vector<Form> forms_;
  std::vector<bool> is_written_;          // of each form
  std::vector<JobCharacter> characters_;  // their sizes alone
};

}  // namespace eblow::osp::layout::periodic
