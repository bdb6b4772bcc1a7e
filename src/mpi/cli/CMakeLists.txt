# It shares its flags, its messages and its table of facts with the spform command.
set(serial ${PROJECT_SOURCE_DIR}/src/cli)
file(GLOB_RECURSE shared_sources CONFIGURE_DEPENDS ${serial}/support/*.cpp)
add_executable(spform_mpi_cli arguments.cpp commands.cpp main.cpp statistics.cpp ${shared_sources}
  ${serial}/arguments/flag.cpp ${serial}/arguments/shared_flags.cpp ${serial}/commands/facts.cpp)
spform_compiler_settings(spform_mpi_cli)
set_target_properties(spform_mpi_cli PROPERTIES OUTPUT_NAME spform-mpi)
target_include_directories(spform_mpi_cli PRIVATE ${serial})
find_package(Threads REQUIRED)
target_link_libraries(spform_mpi_cli PRIVATE spform::mpi Threads::Threads)
if(TARGET spform_mpi_all)
  add_dependencies(spform_mpi_all spform_mpi_cli)
endif()
