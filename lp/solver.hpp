#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "lp/core/solution.hpp"
#include "lp/model.hpp"

namespace eblow::lp {

// A simplex solver that stays alive: edit the model and solve again from the last basis.
class Solver {
 public:
  explicit Solver(Model model);
  Solver(Solver&&) noexcept;
  Solver& operator=(Solver&&) noexcept;
  ~Solver();

  const Model& model() const;

  void set_cost(Col col, double cost);
  void set_bounds(Col col, Bounds bounds);
  void set_bounds(Row row, Bounds bounds);
  Col add_column(double cost, Bounds bounds, const std::vector<Entry>& entries = {});
  Row add_row(Bounds bounds, const std::vector<Term>& terms = {});
  // These do as Model's, and keep the basis. It is repaired if a basic column goes, or a row that
  // is not basic.
  void delete_columns(const std::vector<Col>& deleted);
  void delete_rows(const std::vector<Row>& deleted);
  void set_coefficient(Row row, Col col, double value);

  // The result stays valid until the next call of solve().
  const Solution& solve(const Options& options = {});

  // Nothing unless the last solve was optimal and nothing has been changed since, or if the time
  // limit or should_stop of `limits` ends it first.
  std::optional<Ranging> ranging(const Options& limits = {});

  Basis basis() const;
  // Rows that `basis` lacks start basic, and columns non-basic. A basis that is singular, or has
  // too many or too few basic variables, is repaired.
  void set_basis(const Basis& basis);

 private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace eblow::lp
