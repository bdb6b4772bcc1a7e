if(SPFORM_INSTALL AND MINGW AND CMAKE_CROSSCOMPILING)
  add_test(NAME package_windows COMMAND ${Python3_EXECUTABLE} -B
    ${CMAKE_CURRENT_SOURCE_DIR}/windows_test.py ${PROJECT_BINARY_DIR})
endif()
if(NOT SPFORM_INSTALL OR CMAKE_CROSSCOMPILING OR NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  return()
endif()

set(ways install cpack fetch)
find_program(SPFORM_MESON meson)
if(SPFORM_MESON)
  list(APPEND ways meson)
else()
  spform_leave_out("the use of the package from Meson" Meson)
endif()
foreach(way IN LISTS ways)
  add_test(NAME package_${way} COMMAND ${Python3_EXECUTABLE} -B
    ${CMAKE_CURRENT_SOURCE_DIR}/package_test.py ${way} ${PROJECT_BINARY_DIR})
  set_tests_properties(package_${way} PROPERTIES LABELS package)
  if(NOT way STREQUAL "fetch") # The others write the build folder's install manifest.
    set_tests_properties(package_${way} PROPERTIES RESOURCE_LOCK install)
  endif()
endforeach()
set_tests_properties(package_fetch PROPERTIES PROCESSORS 2)

# The test compiles this itself. As a target it has a compile command for the linters.
add_executable(many_entries EXCLUDE_FROM_ALL consumer/many_entries.c)
spform_compiler_settings(many_entries)
target_link_libraries(many_entries PRIVATE spform::spform)
