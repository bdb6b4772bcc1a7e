# `cpack` makes a .tar.gz of the install tree, and a .deb where Debian's tools are present. For
# Windows it makes a .zip.
set(CPACK_GENERATOR TGZ)
find_program(SPFORM_DPKG_SHLIBDEPS dpkg-shlibdeps)
mark_as_advanced(SPFORM_DPKG_SHLIBDEPS)
if(WIN32)
  set(CPACK_GENERATOR ZIP)
elseif(SPFORM_DPKG_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
endif()

set(CPACK_PACKAGE_VENDOR "The spform authors")
set(CPACK_PACKAGE_CONTACT "The spform authors" CACHE STRING "The maintainer of the packages")
set(CPACK_PACKAGE_DESCRIPTION
  "A library for C, Fortran and C++, and a command, for sparse and dense matrices.")
set(CPACK_PACKAGE_FILE_NAME
  spform-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_IGNORE_FILES "/\\.git/" "^${PROJECT_SOURCE_DIR}/build[^/]*/")

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
if(NOT BUILD_SHARED_LIBS)
  list(TRANSFORM spform_compression_libraries REPLACE "^(.+)$" "lib\\1-dev" OUTPUT_VARIABLE packages)
  list(PREPEND packages zlib1g-dev)
  list(JOIN packages ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
endif()
include(CPack)
