#include "lp/presolve/postsolve.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace eblow::lp {
namespace {

// Where a fixed variable or an equation is said to rest: at the bound that its multiplier presses
// on. Earlier reductions rely on this to tell which of two equal bounds is the active one.
BasisStatus side_for(double multiplier) {
  return multiplier < 0 ? BasisStatus::at_upper : BasisStatus::at_lower;
}

// The status of factor * x.
BasisStatus scaled_status(BasisStatus status, double factor) {
  return factor > 0 ? status : mirrored(status);
}

// Undoes one reduction at a time, keeping values, duals, reduced costs and statuses consistent.
class Restorer {
 public:
  // The costs count `cost_weight` times.
  Restorer(const PostsolveStack& stack, const Program& original, double cost_weight)
      : stack_(stack),
        cost_weight_(cost_weight),
        values_(original.column_count(), 0.0),
        reduced_costs_(original.column_count(), 0.0),
        duals_(original.row_count(), 0.0),
        columns_(original.column_count(), BasisStatus::at_lower),
        rows_(original.row_count(), BasisStatus::basic) {}

  void load(const ReducedProgram& reduced, const BasicSolution& solution) {
    const Program& program = reduced.program;
    for (const Row row : program.rows()) {
      duals_[reduced.original_row[row]] = solution.point.duals[row];
      rows_[reduced.original_row[row]] = solution.basis.rows[row];
    }
    for (const Col col : program.columns()) {
      const Col original = reduced.original_column[col];
      values_[original] = solution.point.values[col];
      columns_[original] = solution.basis.columns[col];
      if (columns_[original] == BasisStatus::basic) continue;
      reduced_costs_[original] =
          cost_weight_ * program.cost[col] - dot(program.matrix[col], solution.point.duals);
    }
  }

  BasicSolution finish() && {
    return {{std::move(values_), std::move(duals_)}, {std::move(columns_), std::move(rows_)}};
  }

  void operator()(const reduction::FixedColumn& fixed) {
    values_[fixed.col] = fixed.value;
    reduced_costs_[fixed.col] = cost_weight_ * fixed.cost - dot(stack_[fixed.entries], duals_);
    const BasisStatus side =
        fixed.value == fixed.bounds.lower ? BasisStatus::at_lower : BasisStatus::at_upper;
    columns_[fixed.col] = is_fixed(fixed.bounds) ? side_for(reduced_costs_[fixed.col])
                                                 : resting_status(fixed.bounds, side);
  }

  void operator()(const reduction::SingletonRow& singleton) {
    if (!singleton.tightened.holds(columns_[singleton.col])) return;
    rows_[singleton.row] = scaled_status(columns_[singleton.col], singleton.coefficient);
    duals_[singleton.row] = reduced_costs_[singleton.col] / singleton.coefficient;
    make_basic(singleton.col);
  }

  // The dual moves from zero until the last reduced cost has the right sign.
  void operator()(const reduction::ForcingRow& forcing) {
    const double sign = forcing.side == BasisStatus::at_lower ? 1 : -1;
    double dual = 0;
    std::optional<Col> last;
    for (const auto& [col, coefficient] : stack_[forcing.entries]) {
      columns_[col] = scaled_status(mirrored(forcing.side), coefficient);
      const double needed = reduced_costs_[col] / coefficient;
      if (sign * needed <= sign * dual) continue;
      dual = needed;
      last = col;
    }
    if (!last) return;
    add_multiple(stack_[forcing.entries], -dual, reduced_costs_);
    duals_[forcing.row] = dual;
    rows_[forcing.row] = forcing.side;
    make_basic(*last);
  }

  void operator()(const reduction::MovedBounds& moved) {
    const auto [from, from_coefficient] = moved.from;
    const auto [to, to_coefficient] = moved.to;
    if (!moved.tightened.holds(columns_[to])) return;
    const double change = reduced_costs_[to] / to_coefficient;
    set_equation_dual(moved.row, duals_[moved.row] + change);
    reduced_costs_[from] = -from_coefficient * change;
    columns_[from] = scaled_status(columns_[to], -from_coefficient / to_coefficient);
    make_basic(to);
  }

  void operator()(const reduction::Substitution& substitution) {
    const auto [col, coefficient] = substitution.pivot;
    const double rest = dot(stack_[substitution.other_columns], values_);
    values_[col] = (substitution.right_hand_side - rest) / coefficient;
    make_basic(col);
    const double priced = dot(stack_[substitution.other_rows], duals_);
    set_equation_dual(substitution.row, (cost_weight_ * substitution.cost - priced) / coefficient);
    if (is_fixed(substitution.row_bounds)) return;
    const bool at_lower = substitution.right_hand_side == substitution.row_bounds.lower;
    rows_[substitution.row] = at_lower ? BasisStatus::at_lower : BasisStatus::at_upper;
  }

  void operator()(const reduction::SlackColumn& slack) {
    const auto [col, coefficient] = slack.slack;
    values_[col] =
        (slack.right_hand_side - dot(stack_[slack.other_columns], values_)) / coefficient;
    columns_[col] = scaled_status(rows_[slack.row], -coefficient);
    reduced_costs_[col] = -coefficient * duals_[slack.row];
    set_equation_dual(slack.row, duals_[slack.row] + cost_weight_ * slack.cost / coefficient);
  }

  void operator()(const reduction::ParallelRows& pair) {
    if (!pair.tightened.holds(rows_[pair.kept])) return;
    rows_[pair.removed] =
        scaled_status(std::exchange(rows_[pair.kept], BasisStatus::basic), pair.ratio);
    duals_[pair.removed] = std::exchange(duals_[pair.kept], 0) / pair.ratio;
  }

  // At most one of the two can be basic, so the other is put at a bound.
  void operator()(const reduction::ParallelColumns& pair) {
    const double total = values_[pair.kept];
    reduced_costs_[pair.removed] = pair.ratio * reduced_costs_[pair.kept];
    rest(pair.removed, pair.removed_bounds, scaled_status(columns_[pair.kept], pair.ratio));
    values_[pair.kept] = total - pair.ratio * values_[pair.removed];
    const double excess = violation(values_[pair.kept], pair.kept_bounds);
    if (columns_[pair.kept] != BasisStatus::basic || excess == 0) return;
    rest(pair.kept, pair.kept_bounds, excess > 0 ? BasisStatus::at_upper : BasisStatus::at_lower);
    values_[pair.removed] = (total - values_[pair.kept]) / pair.ratio;
    make_basic(pair.removed);
  }

 private:
  void make_basic(Col col) {
    columns_[col] = BasisStatus::basic;
    reduced_costs_[col] = 0;
  }
  void rest(Col col, Bounds bounds, BasisStatus wanted) {
    columns_[col] = resting_status(bounds, wanted);
    values_[col] = resting_value(bounds, columns_[col]);
  }
  void set_equation_dual(Row row, double dual) {
    duals_[row] = dual;
    rows_[row] = side_for(dual);
  }

  const PostsolveStack& stack_;
  double cost_weight_;
  IndexedVector<Col, double> values_;
  IndexedVector<Col, double> reduced_costs_;
  IndexedVector<Row, double> duals_;
  IndexedVector<Col, BasisStatus> columns_;
  IndexedVector<Row, BasisStatus> rows_;
};

}  // namespace

SavedRow PostsolveStack::save(Nonzeros<Col> entries) {
  saved_rows_.push(entries);
  saved_rows_.finish_line();
  return static_cast<SavedRow>(saved_rows_.line_count() - 1);
}

SavedColumn PostsolveStack::save(Nonzeros<Row> entries) {
  saved_columns_.push(entries);
  saved_columns_.finish_line();
  return static_cast<SavedColumn>(saved_columns_.line_count() - 1);
}

BasicSolution PostsolveStack::undo(const Program& original, const ReducedProgram& reduced,
                                   const BasicSolution& solution) const {
  return restore(original, reduced, solution, 1);
}

// A Farkas ray is a dual solution for zero costs, with each variable at the bound that it presses
// on.
IndexedVector<Row, double> PostsolveStack::undo_farkas_ray(
    const Program& original, const ReducedProgram& reduced,
    const IndexedVector<Row, double>& ray) const {
  const Program& program = reduced.program;
  BasicSolution pressed{{IndexedVector<Col, double>(program.column_count(), 0.0), ray}, {}};
  for (const double multiplier : ray) pressed.basis.rows.push_back(side_for(multiplier));
  for (const Col col : program.columns()) {
    pressed.basis.columns.push_back(side_for(-dot(program.matrix[col], ray)));
  }
  return restore(original, reduced, pressed, 0).point.duals;
}

BasicSolution PostsolveStack::restore(const Program& original, const ReducedProgram& reduced,
                                      const BasicSolution& solution, double cost_weight) const {
  Restorer restorer(*this, original, cost_weight);
  restorer.load(reduced, solution);
  std::for_each(reductions_.rbegin(), reductions_.rend(),
                [&](const Reduction& reduction) { std::visit(restorer, reduction); });
  return std::move(restorer).finish();
}

}  // namespace eblow::lp
