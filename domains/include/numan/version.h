// The version of the library, for the preprocessor.
#pragma once

#define NUMAN_VERSION_MAJOR 0
#define NUMAN_VERSION_MINOR 1
#define NUMAN_VERSION_PATCH 0

/// One number that grows with the version: 1.2.3 is 10203.
#define NUMAN_VERSION_NUMBER                                                                       \
  (NUMAN_VERSION_MAJOR * 10000 + NUMAN_VERSION_MINOR * 100 + NUMAN_VERSION_PATCH)
