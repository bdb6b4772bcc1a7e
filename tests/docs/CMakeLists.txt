if(NOT CMAKE_CROSSCOMPILING)
  add_test(NAME docs_match_the_examples COMMAND ${Python3_EXECUTABLE}
    ${CMAKE_CURRENT_SOURCE_DIR}/check_pages.py ${PROJECT_BINARY_DIR}/examples)
  set_tests_properties(docs_match_the_examples PROPERTIES LABELS examples)
endif()
