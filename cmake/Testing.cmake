# What the tests and the examples share.
enable_testing()
# Debian's SciPy belongs to Debian's Python, which may not be the first on the PATH.
if(NOT Python3_EXECUTABLE AND EXISTS /usr/bin/python3)
  set(Python3_EXECUTABLE /usr/bin/python3)
endif()
# Tests name Python3_EXECUTABLE: a cross build would start the target Python3::Interpreter emulated.
find_package(Python3 REQUIRED COMPONENTS Interpreter)

# Says that a test cannot be built here. Where all must run, as in CI, that is an error.
function(spform_leave_out what needed)
  if(SPFORM_REQUIRE_ALL_TESTS)
    message(SEND_ERROR "${what} needs ${needed}, which was not found")
  else()
    message(STATUS "Leaving out ${what}: ${needed} was not found")
  endif()
endfunction()

# Sets `variable` to a path that starts the program `target`, in a cross build through the emulator.
function(spform_launcher target variable)
  set(path $<TARGET_FILE:${target}>)
  if(CMAKE_CROSSCOMPILING)
    list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " emulator)
    set(script ${CMAKE_CURRENT_BINARY_DIR}/run_${target})
    file(GENERATE OUTPUT ${script} CONTENT "#!/bin/sh\nexec ${emulator} '${path}' \"$@\"\n"
      FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
    set(path ${script})
  endif()
  set(${variable} ${path} PARENT_SCOPE)
endfunction()

# Makes a target a Fortran program that uses the module.
function(spform_fortran_program target)
  spform_compiler_settings(${target})
  target_link_libraries(${target} PRIVATE spform::fortran)
  target_compile_options(${target} PRIVATE
    $<$<COMPILE_LANG_AND_ID:Fortran,GNU>:-O0 -fcheck=bounds -Wno-uninitialized>)
endfunction()
