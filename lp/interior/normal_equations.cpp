#include "lp/interior/normal_equations.hpp"

#include <algorithm>
#include <utility>

namespace eblow::lp {
namespace {

constexpr std::size_t kWorkPerPair = 2;  // of entries in one column
constexpr std::size_t kWorkPerFormedEntry = 4;

}  // namespace

double forming_work(const Program& program) {
  double work = 0;
  for (const Col col : program.columns()) {
    const double length = program.matrix[col].size();
    work += length * (length / 2 + kWorkPerFormedEntry);
  }
  return work;
}

std::optional<EliminationPlan> plan_elimination(const Program& program, double most_entries,
                                                Monitor& monitor) {
  SparseMatrix<Row, Col> rows;
  rows.assign_transpose(program.matrix, program.row_count());
  EliminationPlan plan;
  plan.neighbours.resize(program.row_count());
  IndexedVector<Row, Row> last_met(program.row_count(), Row{-1});
  double links = 0;
  for (const Row row : program.rows()) {
    last_met[row] = row;
    std::size_t pairs = 0;
    for (const auto& [col, value] : rows[row]) {
      pairs += program.matrix[col].size();
      for (const auto& [other, entry] : program.matrix[col]) {
        if (std::exchange(last_met[other], row) == row) continue;
        plan.neighbours[other].push_back(row);
        ++links;
      }
    }
    if (monitor.should_stop(kWorkPerPair * pairs) || links > most_entries) return std::nullopt;
  }
  std::optional<Fronts> fronts = order_for_elimination(plan.neighbours, monitor);
  if (!fronts) return std::nullopt;
  plan.fronts = std::move(*fronts);
  plan.work = forming_work(program) + factorization_work(plan.fronts);
  for (const Front& front : plan.fronts) {
    plan.entries += front.rows.size() * (front.rows.size() / 2.0 + front.border);
  }
  if (plan.entries > most_entries) return std::nullopt;
  return plan;
}

NormalEquations::NormalEquations(const SparseMatrix<Col, Row>& matrix, const EliminationPlan& plan)
    : cholesky_(plan.neighbours, plan.fronts), ordered_(plan.neighbours.size()) {
  for (const Col col : matrix.lines()) {
    for (const auto& [row, value] : matrix[col]) columns_.push(cholesky_.step_of(row), value);
    columns_.finish_line();
  }
  // Transposing twice sorts the columns.
  rows_.assign_transpose(columns_, ordered_.size());
  columns_.assign_transpose(rows_, matrix.line_count());
}

bool NormalEquations::factorize(const IndexedVector<Col, double>& weights, Monitor& monitor) {
  IndexedVector<Col, std::int32_t> entries_done(columns_.line_count(), 0);
  std::size_t work = cholesky_.entry_count() / 2;
  cholesky_.load([&](Step step, auto add) {
    for (const auto& [col, value] : rows_[step]) {
      const double factor = weights[col] * value;
      const Nonzeros<Step> rest = columns_[col].subspan(entries_done[col]++);
      for (const auto& [other, entry] : rest) add(other, factor * entry);
      work += rest.size() + kWorkPerFormedEntry;
    }
  });
  return !monitor.should_stop(work) && cholesky_.factorize(monitor);
}

void NormalEquations::solve(IndexedVector<Row, double>& x) {
  for (const Row row : x.ids()) ordered_[cholesky_.step_of(row)] = x[row];
  cholesky_.solve(ordered_);
  for (const Row row : x.ids()) x[row] = ordered_[cholesky_.step_of(row)];
}

std::size_t NormalEquations::work_per_solve() const {
  return cholesky_.entry_count() / 2 + 30 * ordered_.size();
}

}  // namespace eblow::lp
