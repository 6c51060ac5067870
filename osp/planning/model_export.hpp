#pragma once

#include "lp/model.hpp"
#include "osp/model/table.hpp"

namespace eblow::osp::planning {

enum class ModelKind {
  exact,       // the paper's ILP (2)
  simplified,  // its formulation (3)
  bound,       // the LP behind our lower bound
};

// Always a minimisation. Throws InputError if the model does not apply to this kind of table, or
// would be too large to be of use.
lp::Model export_model(const Table& table, Size stencil, ModelKind kind);

}  // namespace eblow::osp::planning
