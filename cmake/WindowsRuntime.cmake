# Installs, beside the command, the DLLs that our own need and that Windows does not have. So an
# install tree, and the zip of it, works on a machine without a compiler.
set(SPFORM_RUNTIME_LICENCES "" CACHE PATH "A folder with the licences of those DLLs, to install")
mark_as_advanced(SPFORM_RUNTIME_LICENCES)

get_filename_component(compiler_folder ${CMAKE_CXX_COMPILER} DIRECTORY)
set(dll_folders ${compiler_folder} ${CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES})
set(our_dlls "")
foreach(target spform spform_fortran)
  if(BUILD_SHARED_LIBS AND TARGET ${target})
    list(APPEND our_dlls $<TARGET_FILE:${target}>)
  endif()
endforeach()

# install(RUNTIME_DEPENDENCY_SET) does the same, but not in a cross build.
install(CODE "
  set(CMAKE_GET_RUNTIME_DEPENDENCIES_PLATFORM windows+pe)
  set(CMAKE_GET_RUNTIME_DEPENDENCIES_TOOL objdump)
  set(CMAKE_GET_RUNTIME_DEPENDENCIES_COMMAND \"${CMAKE_OBJDUMP}\")
  set(ours \"${our_dlls}\")
  set(folders \"${dll_folders}\")
  file(GET_RUNTIME_DEPENDENCIES LIBRARIES \${ours} DIRECTORIES \${folders}
    PRE_EXCLUDE_REGEXES ^api-ms- ^libspform POST_EXCLUDE_REGEXES [Ss]ystem32
    RESOLVED_DEPENDENCIES_VAR dlls UNRESOLVED_DEPENDENCIES_VAR those_of_windows)
  foreach(dll IN LISTS dlls)
    set(folder \"\${CMAKE_INSTALL_PREFIX}/${CMAKE_INSTALL_BINDIR}\")
    file(INSTALL \"\${dll}\" DESTINATION \"\${folder}\")
    if(CMAKE_INSTALL_DO_STRIP)
      get_filename_component(name \"\${dll}\" NAME)
      execute_process(COMMAND \"${CMAKE_STRIP}\" \"\$ENV{DESTDIR}\${folder}/\${name}\")
    endif()
  endforeach()")

if(SPFORM_RUNTIME_LICENCES)
  install(DIRECTORY ${SPFORM_RUNTIME_LICENCES}/
    DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/spform/third-party)
endif()
