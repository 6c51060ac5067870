#include "lp/interior/sliced_matrix.hpp"

#include <cstring>

#include "lp/linalg/lanes.hpp"
#include "lp/linalg/vector_clones.hpp"

namespace eblow::lp {
namespace {

EBLOW_VECTOR_CLONES void multiply_slices(std::span<const std::size_t> starts, const double* values,
                                         const std::int32_t* places, const double* x,
                                         double* result) {
  static_assert(SlicedMatrix::kSlice == 2 * kLanes);
  for (std::size_t slice = 0; slice + 1 < starts.size(); ++slice) {
    Lanes low{};
    Lanes high{};
    for (std::size_t k = starts[slice]; k < starts[slice + 1]; k += SlicedMatrix::kSlice) {
      const std::int32_t* at = places + k;
      Lanes entries;
      std::memcpy(&entries, values + k, sizeof entries);
      low += entries * Lanes{x[at[0]], x[at[1]], x[at[2]], x[at[3]]};
      std::memcpy(&entries, values + k + kLanes, sizeof entries);
      high += entries * Lanes{x[at[4]], x[at[5]], x[at[6]], x[at[7]]};
    }
    std::memcpy(result + slice * SlicedMatrix::kSlice, &low, sizeof low);
    std::memcpy(result + slice * SlicedMatrix::kSlice + kLanes, &high, sizeof high);
  }
}

}  // namespace

void SlicedMatrix::multiply(std::span<const double> vector, std::span<double> result) const {
  multiply_slices(starts_, values_.data(), places_.data(), vector.data(), result.data());
}

}  // namespace eblow::lp
