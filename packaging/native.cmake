# How HiGHS and PROJ are compiled. Without this file they build too, only more slowly.

# A unity build parses the headers once for many files.
set(CMAKE_UNITY_BUILD ON CACHE BOOL "")
if(CMAKE_SOURCE_DIR MATCHES "/proj-[0-9.]+$")
  # PROJ keeps CMake's own batch size: in larger batches, its static names and macros clash.
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -DNDEBUG" CACHE STRING "" FORCE)
  set(CMAKE_C_FLAGS_RELEASE "-O1 -DNDEBUG" CACHE STRING "" FORCE)
else()
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 24 CACHE STRING "")
endif()

# With a toolchain file, the cmake crate leaves the system and the compilers to it.
string(REPLACE "-" "_" triple "$ENV{TARGET}")
if(DEFINED ENV{CC_${triple}})
  set(CMAKE_C_COMPILER "$ENV{CC_${triple}}")
  set(CMAKE_CXX_COMPILER "$ENV{CXX_${triple}}")
endif()
if(triple MATCHES "windows" AND NOT CMAKE_HOST_WIN32)
  set(CMAKE_SYSTEM_NAME Windows)
  set(CMAKE_SYSTEM_PROCESSOR AMD64)
endif()
