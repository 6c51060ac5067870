target_sources(eblow_osp PRIVATE
  backscatter.cpp
  deviations.cpp
  dose_classes.cpp
  dosed_job.cpp
  doses.cpp
  gzip_sink.cpp
  job.cpp
  list_file.cpp
  listing.cpp
  neighbours.cpp
  patches.cpp
  picture.cpp
  raster.cpp
  route.cpp
  short_path.cpp)
