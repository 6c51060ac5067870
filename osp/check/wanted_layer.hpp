#pragma once

#include <vector>

#include "osp/layout/layer_view.hpp"

namespace eblow::osp::layout::check {

// What a job should write. It is all that the check knows of the layout, and keeps a reference to
// the view.
class WantedLayer {
 public:
  explicit WantedLayer(const LayerView& view) : view_(view) {}

  const Chip& chip() const { return view_.chip(); }
  Length unit() const { return chip().library.unit; }
  Layer layer() const { return view_.layer(); }  // that the job draws on
  Rect die() const { return view_.die(); }
  Rect extent() const { return view_.extent(); }

  // As for a LayerView.
  Shapes gather(const Rect& window) const { return view_.gather(window); }
  double weigh(const Rect& window) const { return view_.weigh(window); }
  std::vector<Coord> signature(const Rect& window) const { return view_.signature(window); }

 private:
  const LayerView& view_;
};

}  // namespace eblow::osp::layout::check
