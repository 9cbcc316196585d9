if(NUMAN_ANALYZER)
  find_package(Python3 REQUIRED COMPONENTS Interpreter)
  foreach(script edges callers)
    add_test(NAME oracle_contract_${script}
             COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${script}.py
                     $<TARGET_FILE:numan>)
  endforeach()
endif()
