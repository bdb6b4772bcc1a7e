# The library target. Each folder of src and capi adds its own sources.
add_library(spform)
add_library(spform::spform ALIAS spform)
spform_compiler_settings(spform)
set_target_properties(spform PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
  CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON POSITION_INDEPENDENT_CODE ON)
target_include_directories(spform
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(spform PRIVATE SPFORM_BUILDING)

# Every call must run on a stack of 96 KB, and must fault rather than jump over its guard page. The
# sanitizers' frames are larger.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-fstack-clash-protection SPFORM_HAS_STACK_CLASH_PROTECTION)
if(SPFORM_HAS_STACK_CLASH_PROTECTION AND NOT WIN32)
  target_compile_options(spform PRIVATE -fstack-clash-protection)
endif()
if(NOT MSVC AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  target_compile_options(spform PRIVATE -Wframe-larger-than=32768)
endif()

# On Windows GCC aligns the stack to 16 bytes, but may spill AVX registers as if it were to 32 or 64.
if(WIN32 AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  check_cxx_compiler_flag(-Wa,-muse-unaligned-vector-move SPFORM_HAS_UNALIGNED_MOVES)
  if(SPFORM_HAS_UNALIGNED_MOVES)
    target_compile_options(spform PRIVATE -Wa,-muse-unaligned-vector-move)
  else()
    target_compile_definitions(spform PRIVATE SPFORM_WITHOUT_AVX)
  endif()
endif()

if(NOT BUILD_SHARED_LIBS)
  target_compile_definitions(spform PUBLIC SPFORM_STATIC)
elseif(UNIX AND NOT APPLE)
  set(version_script ${PROJECT_SOURCE_DIR}/capi/spform.map)
  target_link_options(spform PRIVATE LINKER:--version-script=${version_script})
  set_property(TARGET spform APPEND PROPERTY LINK_DEPENDS ${version_script})
  # dlclose would otherwise unload the OpenMP run-time while its idle threads still run.
  target_link_options(spform PRIVATE LINKER:-z,nodelete)
endif()

include(${CMAKE_CURRENT_LIST_DIR}/Compression.cmake)

# The run-time libraries of C++ and OpenMP, which a static spform leaves for its user to link. They
# are named one by one, since that user's project may have no C++ compiler to ask.
set(spform_runtime_libraries ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
if(CMAKE_C_IMPLICIT_LINK_LIBRARIES)
  list(REMOVE_ITEM spform_runtime_libraries ${CMAKE_C_IMPLICIT_LINK_LIBRARIES})
endif()

if(SPFORM_OPENMP)
  find_package(OpenMP COMPONENTS CXX)
  if(OpenMP_CXX_FOUND)
    target_link_libraries(spform PRIVATE $<BUILD_INTERFACE:OpenMP::OpenMP_CXX>)
    if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
      list(PREPEND spform_runtime_libraries ${OpenMP_CXX_LIB_NAMES})
    else() # Other run-times lie outside the linker's search path.
      list(PREPEND spform_runtime_libraries ${OpenMP_CXX_LIBRARIES})
    endif()
  endif()
endif()

if(NOT BUILD_SHARED_LIBS)
  target_link_libraries(spform INTERFACE ${spform_runtime_libraries})
endif()
