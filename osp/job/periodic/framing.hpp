#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "osp/fracture/pieces.hpp"
#include "osp/geometry/rect_tree.hpp"
#include "osp/job/periodic/elements.hpp"
#include "osp/job/periodic/lattice.hpp"

namespace eblow::osp::layout::periodic {

// One element of a motif, and the sites that have it.
struct Member {
  Element element{};                         // at site (0, 0)
  std::shared_ptr<const Figures> figures{};  // seen from its box
  Rects sites{};                             // as slabs
};

// A bar or a piece of a motif. A character writes it whole or not at all.
struct MotifPart {
  Rect box{};
  std::shared_ptr<const Piece> piece{};  // none for a bar
};

// One way to number the elements of a periodic area by columns and rows.
// Invariant: its sites start at column 0 and row 0.
class Framing {
 public:
  // No member is without sites.
  Framing(Lattice lattice, std::vector<Member> members);

  const Lattice& lattice() const { return lattice_; }
  const std::vector<Member>& members() const { return members_; }
  const std::vector<MotifPart>& parts() const { return parts_; }
  // A member's parts end where those of the next begin.
  std::size_t first_part(std::size_t member) const { return first_parts_[member]; }
  Point size() const { return size_; }  // in columns and rows
  const Rect& motif_box() const { return motif_box_; }
  double elements() const { return elements_; }
  bool is_full() const;

  // Equal for equal lattices and motifs, wherever they lie; and for those with equal sites too.
  std::uint64_t motif_hash() const { return motif_hash_; }
  std::uint64_t hash() const { return hash_; }

  // Calls visit(member, slab) for the slabs of sites within a range, cut to it.
  template <typename Visit>
  void for_each_slab(const Rect& range, const Visit& visit) const {
    tree_.for_each_touching(range, [&](std::size_t i, const Rect& slab) {
      if (overlaps(slab, range)) visit(std::size_t{member_of_slab_[i]}, common_part(slab, range));
    });
  }

  // Calls visit(member, box) for each element that touches a window.
  template <typename Visit>
  void for_each_element(const Rect& window, const Visit& visit) const {
    for_each_slab(lattice_.sites_near(window, motif_box_), [&](std::size_t i, const Rect& slab) {
      for (Coord row = slab.low.y; row < slab.high.y; ++row) {
        for (Coord column = slab.low.x; column < slab.high.x; ++column) {
          const Rect box = members_[i].element.box + lattice_.at({column, row});
          if (touches(box, window)) visit(i, box);
        }
      }
    });
  }

 private:
  Lattice lattice_;
  std::vector<Member> members_;
  std::vector<MotifPart> parts_;
  std::vector<std::size_t> first_parts_;
  Point size_;
  Rect motif_box_;
  double elements_ = 0;
  std::uint64_t motif_hash_ = 0;
  std::uint64_t hash_ = 0;
  RectTree tree_;
  std::vector<std::uint32_t> member_of_slab_;
};

// The framings that are worth trying, of those whose motif fits the reach: the one whose columns
// and rows follow the area's sides, and the one along the axes. The first depends on the area
// alone, if that is a parallelogram.
std::vector<Framing> frame_area(const Lattice& lattice, const std::vector<Member>& members,
                                Coord reach);

}  // namespace eblow::osp::layout::periodic
