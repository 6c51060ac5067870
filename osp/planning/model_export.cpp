#include "osp/planning/model_export.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "lp/support/input_error.hpp"
#include "lp/support/text.hpp"
#include "osp/free/bound/area_relaxation.hpp"
#include "osp/rows/flow/relaxation.hpp"
#include "osp/rows/paper/paper_models.hpp"

namespace eblow::osp::planning {
namespace {

// The model is built in memory, which this keeps in bounds.
constexpr double kMostNonzeros = 5e6;

void refuse_if_large(const rows::ModelSize& size) {
  if (size.nonzeros <= kMostNonzeros) return;
  throw InputError({},
                   fmt::format("the model is too large to be of use: {:.0f} rows, {:.0f} columns "
                               "and {:.0f} nonzeros, where the limit is {:.0f} nonzeros",
                               size.rows, size.columns, size.nonzeros, kMostNonzeros),
                   "export a smaller table, or use --model bound");
}

void refuse_if_degenerate(const Table& table, const Problem& problem) {
  if (problem.size() == 0) {
    throw InputError({}, "no candidate can be chosen, so there is no model",
                     "check the stencil's size, and that some candidate saves shots");
  }
  for (const Item item : problem.items()) {
    if (problem.box(item).fits(problem.stencil())) continue;
    throw InputError({},
                     fmt::format("the required character {} is larger than the stencil",
                                 quote(table.characters[problem.origin(item)].name)),
                     "enlarge the stencil, or clear its use cell");
  }
}

}  // namespace

lp::Model export_model(const Table& table, Size stencil, ModelKind kind) {
  const Problem problem(table, stencil);
  refuse_if_degenerate(table, problem);
  if (!problem.is_rows()) {
    if (kind == ModelKind::bound) return free::area_model(problem);
    throw InputError({}, "this is a free table, and the paper's models are for rows",
                     "use --model bound, or give all characters one height and vertical blanks");
  }
  const rows::RowFrame frame(problem);
  if (kind == ModelKind::bound) return rows::bound_model(problem, frame);
  if (kind == ModelKind::exact) {
    refuse_if_large(exact_model_size(problem, frame));
    return exact_model(problem, frame);
  }
  refuse_if_large(simplified_model_size(problem, frame));
  return simplified_model(problem, frame);
}

}  // namespace eblow::osp::planning
