#pragma once

#include <cstddef>
#include <cstdint>

#include "lp/linalg/lanes.hpp"

// The inner loops of the Cholesky factor. Each sum has one order, whatever the processor.
namespace eblow::lp::dense {

// A tile holds this many rows of a panel, column after column.
inline constexpr std::size_t kTileRows = 2 * kLanes;
inline constexpr std::size_t kStripColumns = 4;

// Four columns of the update that a panel makes.
struct Strip {
  const double* tiles;  // the panel's rows
  std::size_t width;    // of the panel
  std::size_t first;    // the rows that are the strip's columns, within one half of a tile
  std::size_t end;
  std::size_t height;          // how many rows there are
  const std::int32_t* places;  // of each row in the target
  double* target;
  std::size_t target_height;
};

// Subtracts the products of the strip's rows with themselves and all later rows.
void subtract_strip(const Strip& strip);

// x -= the columns times their factors, which lie `factor_stride` apart.
void subtract_columns(const double* columns, std::size_t stride, std::size_t count,
                      const double* factors, std::size_t factor_stride, double* x,
                      std::size_t length);

double dot(const double* a, const double* b, std::size_t length);

}  // namespace eblow::lp::dense
