eblow_add_test(job_tests
  ../design/design_test.cpp
  ../design/floor_test.cpp
  ../design/learn/sample_test.cpp
  ../fracture/curves_test.cpp
  ../fracture/fracture_test.cpp
  ../layout/derivation_test.cpp
  ../layout/layer_view_test.cpp
  curved_jobs_test.cpp
  exposure_test.cpp
  field_count_test.cpp
  match/packing_test.cpp
  periodic/arrays_test.cpp)
target_link_libraries(job_tests PRIVATE eblow::osp TBB::tbb)

eblow_add_klayout_test(SlowKLayoutJobs klayout_jobs_test.py ${EBLOW_SHARED_DIR})
eblow_add_klayout_test(SlowKLayoutStencilLife klayout_stencil_life_test.py ${EBLOW_SHARED_DIR})
eblow_add_klayout_test(SlowKLayoutDerived klayout_derived_test.py)
