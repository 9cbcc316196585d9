numan_library(numan_fixpoint)
add_library(numan::fixpoint ALIAS numan_fixpoint)
target_link_libraries(numan_fixpoint PUBLIC numan::domains numan::frontend)
