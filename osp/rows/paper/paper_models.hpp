#pragma once

#include "lp/model.hpp"
#include "osp/rows/core/row_frame.hpp"

// The paper's two integer programs as printed, with its errata mended, for outside solvers.
// Lengths are in the table's unit. Names count candidates from 1, in the table's order.
namespace eblow::osp::rows {

struct ModelSize {
  double rows = 0;
  double columns = 0;
  double nonzeros = 0;  // at most
};

// ILP (2). Its optimum is the fewest shots of any plan.
lp::Model exact_model(const Problem& problem, const RowFrame& frame);
ModelSize exact_model_size(const Problem& problem, const RowFrame& frame);

// Formulation (3), with the profits of eq. (4) for an empty stencil. It minimises minus the profit.
lp::Model simplified_model(const Problem& problem, const RowFrame& frame);
ModelSize simplified_model_size(const Problem& problem, const RowFrame& frame);

}  // namespace eblow::osp::rows
