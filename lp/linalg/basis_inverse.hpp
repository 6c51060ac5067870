#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "lp/linalg/dense_sweep.hpp"
#include "lp/linalg/factorizer.hpp"
#include "lp/linalg/list_pool.hpp"
#include "lp/linalg/lu_factors.hpp"
#include "lp/linalg/solve_space.hpp"

namespace eblow::lp {

// Solves with the basis matrix B, kept as LU factors with Forrest-Tomlin updates (1972).
//
// An update retires the step of the leaving column and appends a new one: a column of U (the
// spike) and a row transformation R that carries the old row over, so that R ... R L^-1 B = U.
// A retired step keeps its entries but has an inverse pivot of zero, which makes them harmless;
// thus nothing is ever deleted from the factors or inserted into them.
//
// A dense sweep goes through every update. A sparse one visits only those that its nonzeros reach,
// so that a large sparse basis can take thousands of updates.
class BasisInverse {
 public:
  // Returns false, with nothing changed, if the monitor calls a stop.
  [[nodiscard]] bool factorize(const SparseMatrix<Col, Row>& matrix,
                               const IndexedVector<Slot, Col>& basic, Monitor& monitor);
  // Not empty if the basis was singular. The factors are those of the basis so mended.
  std::span<const Replacement> replacements() const { return lu_.replacements; }
  // Makes later factorizations more accurate, and denser.
  void raise_pivot_threshold();

  // B result = rhs. A row may occur in `rhs` more than once.
  void solve(Nonzeros<Row> rhs, SparseVector<Slot>& result);
  // As solve(), but gives only the values in the slots of `wanted`, in their order.
  void solve_at(Nonzeros<Row> rhs, Nonzeros<Slot> wanted, std::vector<double>& result);
  // B' result = rhs.
  void solve_transposed(Nonzeros<Slot> rhs, SparseVector<Row>& result);

  // The two solves of a pivot. They keep what update() needs.
  void solve_entering(Nonzeros<Row> column, SparseVector<Slot>& result);
  void solve_leaving(Slot slot, SparseVector<Row>& row_of_inverse);
  // Puts the last entering column into the last leaving slot; `pivot` is its solved value there.
  void update(Slot slot, double pivot);

  // About the work of the solves since the last call.
  std::size_t take_work();

  std::size_t update_count() const { return retired_.size(); }
  // True once the updates have slowed the solves by more than it costs to factorize anew and
  // then do `extra_work`.
  bool is_worn(std::size_t extra_work) const;

 private:
  enum class Update : std::int32_t {};
  using UpdateIndex = ListPool<Step, Nonzero<Step>>;
  // Each kind of solve has its own typical density.
  enum Kind : std::uint8_t { kPlain, kSelective, kEntering, kTransposed, kLeaving, kKindCount };
  struct TypicalSizes {
    double halfway = 0;
    double result = 0;
  };

  void prepare_sweeps();
  template <typename Upper>
  void solve_forward(Kind kind, Nonzeros<Row> rhs, Upper upper);
  void solve_whole(Kind kind, Nonzeros<Row> rhs, SparseVector<Slot>& result);
  void solve_backward(Kind kind, Nonzeros<Slot> rhs, SparseVector<Row>& result);
  template <typename First, typename Updates, typename Second>
  void solve_in_halves(Kind kind, std::size_t rhs_size, First first, Updates updates,
                       Second second);

  template <Sweep kSweep>
  void apply_lower(Nonzeros<Row> rhs);
  // These two return about the number of nonzeros that they leave, and list them in `copy`.
  template <Sweep kSweep>
  std::size_t apply_row_transformations(SparseVector<Step>* copy);
  template <Sweep kSweep>
  std::size_t apply_spikes_transposed(SparseVector<Step>* copy);
  // Hands some values to sink(step, value). Returns the step before which the others are left in
  // the space, yet to be pivoted.
  template <Sweep kSweep, typename Sink>
  std::size_t apply_upper(Sink sink);
  template <Sweep kSweep>
  void apply_upper_transposed(Nonzeros<Slot> rhs);
  template <Sweep kSweep>
  void apply_row_transformations_transposed();
  template <Sweep kSweep>
  void apply_lower_transposed(SparseVector<Row>& result);
  std::size_t measure_dense_space(SparseVector<Step>* copy);
  template <typename Settle>
  std::size_t sweep_updates(const UpdateIndex& lines, SparseVector<Step>* copy, Settle settle);
  void index_updates();
  std::size_t most_updates() const;

  std::size_t dimension() const { return lu_.row.size(); }
  double pivoted(Step step) { return space_[step] * lu_.inverse_pivot[step]; }
  std::size_t corner_start() const { return dimension() - lu_.corner.size(); }
  const double* corner_pivots() const { return lu_.inverse_pivot.data() + corner_start(); }
  std::size_t step_count() const { return lu_.slot.size(); }
  Step step_of(Update update) const { return static_cast<Step>(dimension() + index(update)); }

  Factorizer factorizer_;
  double pivot_threshold_ = 0.1;
  LuFactors lu_;
  SparseMatrix<Step, Step> lower_by_rows_;
  SparseMatrix<Step, Step> upper_by_rows_;  // without the spikes
  std::size_t first_lower_step_ = 0;        // L is the identity before it
  std::size_t first_upper_step_ = 0;        // U is diagonal before it
  DenseSweep lower_sweep_;
  DenseSweep upper_sweep_;
  DenseSweep lower_rows_sweep_;
  DenseSweep upper_rows_sweep_;
  double sparse_size_limit_ = 0;  // beyond this many nonzeros, a dense sweep is quicker
  SparseMatrix<Update, Step> row_transformations_;
  IndexedVector<Update, Step> retired_;
  // For sparse sweeps, the first `indexed_updates_` updates by the steps that they read.
  UpdateIndex transformations_by_step_;
  UpdateIndex spikes_by_step_;
  std::size_t indexed_updates_ = 0;
  std::size_t spike_nonzeros_ = 0;
  std::size_t work_lost_to_updates_ = 0;
  double half_sweep_work_ = 0;  // of a dense sweep through one of the two triangles
  double work_ = 0;

  SolveSpace space_;
  IndexedVector<Step, double> selected_;  // of solve_at(), where the space no longer has them
  SparseVector<Step> spike_;              // R ... R L^-1 times the entering column
  SparseVector<Step> leaving_row_;        // the leaving step's row of U^-1
  std::array<TypicalSizes, kKindCount> typical_sizes_{};
};

}  // namespace eblow::lp
