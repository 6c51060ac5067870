target_sources(eblow_lp PRIVATE
  basis_inverse.cpp
  dense_lu.cpp
  factorizer.cpp
  markowitz.cpp)
