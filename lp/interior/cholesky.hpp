#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "lp/interior/ordering.hpp"
#include "lp/linalg/lu_factors.hpp"

namespace eblow::lp {

// The sparse Cholesky factor of a symmetric matrix with no negative eigenvalue, whose pattern stays
// while its values change. It is stored in dense panels, and each panel updates the later ones.
// A row that depends on earlier ones is left out: solves give it zero.
class Cholesky {
 public:
  Cholesky(const Neighbours& neighbours, const Fronts& fronts);

  Step step_of(Row row) const { return step_of_[row]; }
  std::size_t entry_count() const { return values_.size(); }

  // Calls add_column(step, add) for each step, which must call add(other step, value) for the
  // entries on and below the diagonal.
  template <typename AddColumn>
  void load(AddColumn add_column) {
    std::ranges::fill(values_, 0);
    for (const Panel& panel : panels_) {
      const std::span<const Step> steps = steps_of(panel);
      for (std::size_t i = 0; i < steps.size(); ++i)
        place_[steps[i]] = static_cast<std::int32_t>(i);
      for (std::size_t j = 0; j < panel.width; ++j) {
        double* entries = column(panel, j);
        add_column(steps[j], [&](Step step, double value) { entries[place_[step]] += value; });
        diagonal_[steps[j]] = entries[j];
      }
    }
  }
  // Returns false if the monitor calls a stop.
  bool factorize(Monitor& monitor);
  void solve(IndexedVector<Step, double>& x);

 private:
  // Columns of consecutive steps, with one list of rows, which starts with those steps.
  struct Panel {
    std::size_t first_step = 0;  // in steps_
    std::size_t width = 0;
    std::size_t height = 0;
    std::size_t first_value = 0;
  };

  void add_panels(std::size_t width, std::span<const Step> steps);
  void factorize_panel(const Panel& panel);
  void pack_border(const Panel& panel);
  void update_later_panels(const Panel& panel);
  void update_panel(const Panel& source, std::size_t first, std::size_t end, const Panel& target);

  std::span<const Step> steps_of(const Panel& panel) const {
    return {steps_.data() + panel.first_step, panel.height};
  }
  double* column(const Panel& panel, std::size_t j) {
    return values_.data() + panel.first_value + j * panel.height;
  }

  IndexedVector<Row, Step> step_of_;
  std::vector<Panel> panels_;
  IndexedVector<Step, std::int32_t> panel_of_;
  std::vector<Step> steps_;
  std::vector<double> values_;            // the diagonal holds its inverse, or 0 for a row left out
  IndexedVector<Step, double> diagonal_;  // of the matrix
  IndexedVector<Step, std::int32_t> place_;
  std::vector<std::int32_t> places_in_target_;
  std::vector<double> packed_;
  std::vector<double> gathered_;
};

}  // namespace eblow::lp
