target_sources(eblow_lp PRIVATE
  barrier.cpp
  cholesky.cpp
  dense_kernels.cpp
  equilibrated.cpp
  first_order.cpp
  normal_equations.cpp
  ordering.cpp
  sliced_matrix.cpp)
