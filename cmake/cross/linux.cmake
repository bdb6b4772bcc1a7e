# Debian's cross compilers for the processor of SPFORM_TRIPLET, such as s390x-linux-gnu.
set(CMAKE_TRY_COMPILE_PLATFORM_VARIABLES SPFORM_TRIPLET)
set(CMAKE_SYSTEM_NAME Linux)
string(REGEX MATCH "^[^-]+" CMAKE_SYSTEM_PROCESSOR ${SPFORM_TRIPLET})
set(CMAKE_C_COMPILER ${SPFORM_TRIPLET}-gcc)
set(CMAKE_CXX_COMPILER ${SPFORM_TRIPLET}-g++)
set(CMAKE_Fortran_COMPILER ${SPFORM_TRIPLET}-gfortran)
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-${CMAKE_SYSTEM_PROCESSOR} -L /usr/${SPFORM_TRIPLET})
set(ZLIB_USE_STATIC_LIBS ON) # The unpacked libz.so is a link to the place where it would be installed.
set(CMAKE_CXX_FLAGS_INIT -Wno-psabi)
include(${CMAKE_CURRENT_LIST_DIR}/search_root.cmake)
