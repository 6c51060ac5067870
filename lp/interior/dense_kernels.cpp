#include "lp/interior/dense_kernels.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include "lp/linalg/vector_clones.hpp"

namespace eblow::lp::dense {
namespace {

EBLOW_VECTOR_CLONES void subtract_strip_here(const Strip& strip) {
  const std::size_t base = strip.first - strip.first % kStripColumns;
  const std::size_t top = base - base % kTileRows;
  const double* factors = strip.tiles + top * strip.width + base % kTileRows;
  for (std::size_t row = top; row < strip.height; row += kTileRows) {
    const double* tile = strip.tiles + row * strip.width;
    std::array<Lanes, 2 * kStripColumns> sums{};
    for (std::size_t k = 0; k < strip.width; ++k) {
      Lanes low;
      Lanes high;
      std::memcpy(&low, tile + k * kTileRows, sizeof low);
      std::memcpy(&high, tile + k * kTileRows + kLanes, sizeof high);
      for (std::size_t j = 0; j < kStripColumns; ++j) {
        sums[2 * j] += low * factors[k * kTileRows + j];
        sums[2 * j + 1] += high * factors[k * kTileRows + j];
      }
    }
    std::array<double, kTileRows * kStripColumns> products{};
    std::memcpy(products.data(), sums.data(), sizeof products);
    const std::size_t end = std::min(row + kTileRows, strip.height);
    const bool is_whole = row > top && end == row + kTileRows;
    const bool is_run = is_whole && strip.places[end - 1] - strip.places[row] == int{kTileRows} - 1;
    for (std::size_t j = strip.first; j < strip.end; ++j) {
      double* column = strip.target + strip.places[j] * strip.target_height;
      const double* product = products.data() + (j - base) * kTileRows;
      if (is_run) {
        double* run = column + strip.places[row];
        for (std::size_t i = 0; i < kTileRows; ++i) run[i] -= product[i];
      } else if (is_whole) {
        for (std::size_t i = 0; i < kTileRows; ++i) column[strip.places[row + i]] -= product[i];
      } else {
        for (std::size_t i = std::max(row, j); i < end; ++i) {
          column[strip.places[i]] -= product[i - row];
        }
      }
    }
  }
}

EBLOW_VECTOR_CLONES void subtract_columns_here(const double* __restrict columns, std::size_t stride,
                                               std::size_t count, const double* __restrict factors,
                                               std::size_t factor_stride, double* __restrict x,
                                               std::size_t length) {
  for (; count >= 4; count -= 4, columns += 4 * stride, factors += 4 * factor_stride) {
    const double a = factors[0];
    const double b = factors[factor_stride];
    const double c = factors[2 * factor_stride];
    const double d = factors[3 * factor_stride];
    for (std::size_t i = 0; i < length; ++i) {
      x[i] -= (a * columns[i] + b * columns[stride + i]) +
              (c * columns[2 * stride + i] + d * columns[3 * stride + i]);
    }
  }
  for (std::size_t j = 0; j < count; ++j) {
    const double factor = factors[j * factor_stride];
    for (std::size_t i = 0; i < length; ++i) x[i] -= factor * columns[j * stride + i];
  }
}

EBLOW_VECTOR_CLONES double dot_here(const double* a, const double* b, std::size_t length) {
  std::array<Lanes, 2> sums{};
  std::size_t i = 0;
  for (; i + 2 * kLanes <= length; i += 2 * kLanes) {
    for (std::size_t half = 0; half < 2; ++half) {
      Lanes left;
      Lanes right;
      std::memcpy(&left, a + i + half * kLanes, sizeof left);
      std::memcpy(&right, b + i + half * kLanes, sizeof right);
      sums[half] += left * right;
    }
  }
  const Lanes both = sums[0] + sums[1];
  double sum = (both[0] + both[1]) + (both[2] + both[3]);
  for (; i < length; ++i) sum += a[i] * b[i];
  return sum;
}

}  // namespace

// The clones stay local, so that no header needs to know of them.
void subtract_strip(const Strip& strip) { subtract_strip_here(strip); }

void subtract_columns(const double* columns, std::size_t stride, std::size_t count,
                      const double* factors, std::size_t factor_stride, double* x,
                      std::size_t length) {
  subtract_columns_here(columns, stride, count, factors, factor_stride, x, length);
}

double dot(const double* a, const double* b, std::size_t length) { return dot_here(a, b, length); }

}  // namespace eblow::lp::dense
