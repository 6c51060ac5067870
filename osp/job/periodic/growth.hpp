#pragma once

#include <map>
#include <optional>
#include <vector>

#include "osp/job/periodic/seeds.hpp"
#include "osp/layout/layer_view.hpp"
#include "osp/model/control.hpp"

namespace eblow::osp::layout::periodic {

// All that hangs together with a seed.
struct Growth {
  std::vector<Rects> sites{};  // for each element of its motif, as slabs
  Rects clear{};               // windows in which the layer has nothing but the seed's lattice
};

// Follows seeds over a layer, a *patch* of sites at a time. Patches that the hierarchy tells to be
// equal are looked at once, so the time for an array hardly depends on its size.
class Grower {
 public:
  // Keeps references to the view and the poll.
  Grower(const LayerView& view, Coord reach, const Poll& poll)
      : view_(view), reach_(reach), poll_(poll) {}

  // Absent if the area is too ragged for its size to be held.
  std::optional<Growth> grow(const Seed& seed);

  double shapes_looked_at() const { return shapes_looked_at_; }

 private:
  struct Slab {
    std::size_t element;
    Rect sites;
  };
  struct Patch {
    std::vector<Slab> slabs{};  // from its first site
    bool is_clear = true;
  };
  enum class Outcome { done, wants_larger_patches, too_ragged };

  Outcome flood(const Seed& seed, Point patch_size, Growth& growth);
  Patch look_at(const Seed& seed, const Rect& sites, const Rect& window);

  const LayerView& view_;
  Coord reach_;
  const Poll& poll_;
  std::map<std::vector<Coord>, Patch> known_;
  double shapes_looked_at_ = 0;
};

}  // namespace eblow::osp::layout::periodic
