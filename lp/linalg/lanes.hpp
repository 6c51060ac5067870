#pragma once

#include <cstddef>

namespace eblow::lp {

// Explicit lanes fix the order of the additions, whatever the processor's vector width.
inline constexpr std::size_t kLanes = 4;
using Lanes [[gnu::vector_size(kLanes * sizeof(double))]] = double;

}  // namespace eblow::lp
