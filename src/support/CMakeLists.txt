target_sources(spform PRIVATE
  buffer.cpp context.cpp error.cpp parallel.cpp text.cpp
  threshold.cpp vector.cpp memory/cgroup.cpp memory/pages.cpp
  platform_file/common.cpp platform_file/portable.cpp platform_file/posix_access.cpp
  platform_file/posix_input.cpp platform_file/posix_output.cpp
  platform_file/windows/input.cpp platform_file/windows/output.cpp platform_file/windows/system.cpp)
