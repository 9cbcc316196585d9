if(NUMAN_ANALYZER)
  find_package(Python3 REQUIRED COMPONENTS Interpreter)
  add_test(NAME oracle_executions
           COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/refute.py $<TARGET_FILE:numan>
                   --count 68)
  add_test(NAME oracle_interleavings
           COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/refute.py $<TARGET_FILE:numan>
                   --family interleaved --count 20)
  add_test(NAME oracle_idioms
           COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/refute.py $<TARGET_FILE:numan>
                   --family idioms --domain auto --count 24)
  add_test(NAME oracle_structs
           COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/refute.py $<TARGET_FILE:numan>
                   --family structs --domain auto --count 24)
endif()
