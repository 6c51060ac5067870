#pragma once

#include <atomic>
#include <functional>
#include <optional>
#include <vector>

#include "lp/support/interrupt.hpp"
#include "osp/layout/library.hpp"

namespace eblow::osp::layout {

// The layers whose shapes are kept; absent for all. The others still count toward cells' bounds.
using LayerFilter = std::optional<std::vector<Layer>>;

struct LayoutReadOptions {
  LayerFilter layers{};
  // A cell that is placed but never defined is left out, and named in Library::warnings.
  bool skip_missing_cells = false;
  const std::atomic<bool>* interrupt = nullptr;
  // Called every few milliseconds of reading. It may throw.
  std::function<void()> poll{};
  // Gives a cell every copy of a shape that OASIS repeats, as GDSII would: see
  // Cell::is_repeated_shape.
  bool expand_repeated_shapes = false;

  // Gives the caller its chance to end the reading.
  void check_in() const {
    throw_if_interrupted(interrupt);
    if (poll) poll();
  }
};

}  // namespace eblow::osp::layout
