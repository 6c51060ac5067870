#include "osp/rows/paper/paper_models.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "osp/rows/paper/paper_order.hpp"

namespace eblow::osp::rows {
namespace {

using lp::Col;
using lp::kInfinity;
using Assignments = IndexedVector<Item, IndexedVector<StencilRow, Col>>;

double in_units(Length length) { return length.to_double() / kTicksPerUnit; }
int label(const Problem& problem, Item item) { return index(problem.origin(item)) + 1; }
int label(StencilRow row) { return index(row) + 1; }
IdRange<StencilRow> all_rows(const RowFrame& frame) { return IdRange<StencilRow>(frame.row_count); }

Col add_binary(lp::Model& model, std::string name) {
  const Col column = model.add_column(0, {0, 1}, {}, std::move(name));
  model.set_integer(column);
  return column;
}

// The columns a_ik, and (2c) or (3c).
Assignments add_assignments(lp::Model& model, const Problem& problem, const RowFrame& frame) {
  Assignments assigned(problem.size());
  for (const Item item : problem.items()) {
    std::vector<lp::Term> terms;
    for (const StencilRow row : all_rows(frame)) {
      terms.push_back(
          {add_binary(model, fmt::format("a_{}_{}", label(problem, item), label(row))), 1});
      assigned[item].push_back(terms.back().col);
    }
    model.add_row({problem.is_required(item) ? 1 : -kInfinity, 1}, terms,
                  fmt::format("once_{}", label(problem, item)));
  }
  return assigned;
}

// (2a)
void add_region_rows(lp::Model& model, const Problem& problem, const Assignments& assigned) {
  const Col slowest = model.add_column(1, {0, kInfinity}, {}, "T");
  for (std::size_t region = 0; region < problem.region_count(); ++region) {
    std::vector<lp::Term> terms{{slowest, 1}};
    for (const Item item : problem.items()) {
      for (const Col column : assigned[item]) {
        terms.push_back({column, problem.savings(item)[region].to_double()});
      }
    }
    model.add_row({problem.vsb_shots()[region].to_double(), kInfinity}, terms,
                  fmt::format("region_{}", region + 1));
  }
}

// (2d) and (2e). p_ij is 0 when i is left of j.
void add_pair_rows(lp::Model& model, const Problem& problem, const Assignments& assigned,
                   const IndexedVector<Item, Col>& x, Item i, Item j) {
  const double width = in_units(problem.stencil().width);
  const auto advance = [&](Item first, Item second) {
    const Box& box = problem.box(first);
    return in_units(box.width - std::min(box.right, problem.box(second).left));
  };
  const std::string pair = fmt::format("{}_{}", label(problem, i), label(problem, j));
  const Col p = add_binary(model, "p_" + pair);
  for (const StencilRow row : assigned[i].ids()) {
    const lp::Term a_i{assigned[i][row], width};
    const lp::Term a_j{assigned[j][row], width};
    model.add_row({-kInfinity, 2 * width - advance(i, j)},
                  {{x[i], 1}, {x[j], -1}, {p, -width}, a_i, a_j},
                  fmt::format("left_{}_{}", pair, label(row)));
    model.add_row({-kInfinity, 3 * width - advance(j, i)},
                  {{x[j], 1}, {x[i], -1}, {p, width}, a_i, a_j},
                  fmt::format("right_{}_{}", pair, label(row)));
  }
}

}  // namespace

lp::Model exact_model(const Problem& problem, const RowFrame& frame) {
  lp::Model model;
  const Assignments assigned = add_assignments(model, problem, frame);
  add_region_rows(model, problem, assigned);
  IndexedVector<Item, Col> x;
  for (const Item item : problem.items()) {
    const double room = in_units(problem.stencil().width - problem.box(item).width);  // (2b)
    x.push_back(model.add_column(0, {0, room}, {}, fmt::format("x_{}", label(problem, item))));
  }
  for (const Item j : problem.items()) {
    for (const Item i : IdRange<Item>(index(j))) add_pair_rows(model, problem, assigned, x, i, j);
  }
  return model;
}

ModelSize exact_model_size(const Problem& problem, const RowFrame& frame) {
  const auto items = static_cast<double>(problem.size());
  const auto regions = static_cast<double>(problem.region_count());
  const double pairs = items * (items - 1) / 2;
  const double assignments = items * frame.row_count;
  return {.rows = regions + items + 2 * pairs * frame.row_count,
          .columns = 1 + items + assignments + pairs,
          .nonzeros = regions + (regions + 1) * assignments + 10 * pairs * frame.row_count};
}

lp::Model simplified_model(const Problem& problem, const RowFrame& frame) {
  lp::Model model;
  const Assignments assigned = add_assignments(model, problem, frame);
  const IndexedVector<Item, double> profits = paper_profits(problem, problem.vsb_shots());
  for (const StencilRow row : all_rows(frame)) {
    const Col largest_blank =
        model.add_column(0, {0, kInfinity}, {}, fmt::format("B_{}", label(row)));
    std::vector<lp::Term> length{{largest_blank, 1}};
    for (const Item item : problem.items()) {
      const Col a = assigned[item][row];
      const Length blank = symmetric_blank(problem.box(item), problem.grain());
      model.set_cost(a, -profits[item]);
      length.push_back({a, in_units(problem.box(item).width - blank)});
      model.add_row({0, kInfinity}, {{largest_blank, 1}, {a, -in_units(blank)}},
                    fmt::format("blank_{}_{}", label(problem, item), label(row)));  // (3b)
    }
    model.add_row({-kInfinity, in_units(problem.stencil().width)}, length,
                  fmt::format("length_{}", label(row)));  // (3a)
  }
  return model;
}

ModelSize simplified_model_size(const Problem& problem, const RowFrame& frame) {
  const auto items = static_cast<double>(problem.size());
  const double assignments = items * frame.row_count;
  return {.rows = items + assignments + frame.row_count,
          .columns = assignments + frame.row_count,
          .nonzeros = 4 * assignments + frame.row_count};
}

}  // namespace eblow::osp::rows
