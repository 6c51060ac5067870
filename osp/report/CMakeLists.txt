# The pages' HTML, CSS and JavaScript become string literals, anew whenever one of them changes.
set(asset_lookups "")
foreach(asset IN ITEMS chart.js common.js designed_stencil.html designed_stencil.js
                       designed_table.html job_checks.js job_report.html job_report.js job_views.js
                       key_pointer.js page.html plan_report.html plan_report.js report.css
                       shots_report.html shots_report.js shots_views.js sizes_report.html
                       sizes_report.js stencil_view.js sweep_report.html sweep_report.js viewport.js
                       workbench.html workbench.js)
  file(READ assets/${asset} text)
  string(APPEND asset_lookups "  if (name == \"${asset}\") return R\"asset(${text})asset\";\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS assets/${asset})
endforeach()
configure_file(assets.cpp.in assets.cpp @ONLY)

target_sources(eblow_osp PRIVATE
  ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp
  colouring.cpp
  designed_table.cpp
  job_pictures.cpp
  job_report.cpp
  markup.cpp
  page.cpp
  plan_report.cpp
  run_settings.cpp
  shots_report.cpp
  sizes_report.cpp
  stencil_json.cpp
  stencil_rules.cpp
  stencil_svg.cpp
  sweep_report.cpp)
