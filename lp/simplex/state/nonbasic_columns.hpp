#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "lp/core/sparse.hpp"
#include "lp/model.hpp"

namespace eblow::lp {

// A copy of the matrix with its columns grouped by length, so that the processor foresees where
// each inner product ends. Each group keeps the included columns in front of the others.
class NonbasicColumns {
 public:
  void assign(const SparseMatrix<Col, Row>& matrix, const IndexedVector<Col, bool>& included);
  bool is_assigned() const { return !groups_.empty(); }
  void clear() { groups_.clear(); }
  // Adds the next column, which is not included.
  void append(Nonzeros<Row> column);
  // Includes a column that was not, or the reverse. O(its length).
  void toggle(Col col);

  // result = multipliers' A, over the included columns.
  void multiply(const IndexedVector<Row, double>& multipliers, SparseVector<Col>& result) const;

 private:
  enum class GroupId : std::int32_t {};
  struct Group {
    std::size_t length = 0;
    std::size_t included = 0;
    std::vector<Col> columns{};
    std::vector<Nonzero<Row>> entries{};
  };
  struct Place {
    GroupId group{};
    std::uint32_t position = 0;
  };

  void append_to(GroupId id, Nonzeros<Row> column);

  IndexedVector<GroupId, Group> groups_;
  IndexedVector<Col, Place> places_;
};

}  // namespace eblow::lp
