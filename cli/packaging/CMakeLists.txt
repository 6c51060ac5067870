# `cmake --install` gives both components. The .deb and the .tar.gz hold `runtime` alone.
include(GNUInstallDirs)

include(development.cmake)
if(EBLOW_BUILD_CLI)
  include(runtime.cmake)
endif()
