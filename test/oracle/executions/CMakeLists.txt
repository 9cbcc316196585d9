if(NUMAN_ANALYZER)
  find_package(Python3 REQUIRED COMPONENTS Interpreter)
  add_test(NAME oracle_executions
           COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/refute.py $<TARGET_FILE:numan>
                   --count 68)
endif()
