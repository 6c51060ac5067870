target_sources(eblow_lp PRIVATE
  crash.cpp
  crossover.cpp
  dual.cpp
  dual_pricing.cpp
  dual_ratio_test.cpp
  implied_bounds.cpp
  nonbasic_columns.cpp
  nonbasic_matrix.cpp
  nonbasic_rows.cpp
  perturbation.cpp
  primal.cpp
  primal_pricing.cpp
  primal_ratio_test.cpp
  scaling.cpp
  simplex.cpp
  standard_form.cpp
  state.cpp)
