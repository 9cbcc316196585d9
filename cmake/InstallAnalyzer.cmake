# Installs the numan command with its manual and shell completions.

set_target_properties(numan PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS numan)
install(FILES ${PROJECT_SOURCE_DIR}/docs/numan.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${CMAKE_INSTALL_DOCDIR}
        PATTERN numan.1 EXCLUDE)

function(numan_install_completions shell destination name)
  set(script ${CMAKE_CURRENT_BINARY_DIR}/completions.${shell})
  add_custom_command(TARGET numan POST_BUILD BYPRODUCTS ${script}
                     COMMAND numan --no-config --completions ${shell} -o ${script})
  install(FILES ${script} DESTINATION ${CMAKE_INSTALL_DATADIR}/${destination} RENAME ${name})
endfunction()
numan_install_completions(bash bash-completion/completions numan)
numan_install_completions(zsh zsh/vendor-completions _numan)
numan_install_completions(fish fish/vendor_completions.d numan.fish)
