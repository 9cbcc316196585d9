numan_add_subdirectories()
