cmake_minimum_required(VERSION 3.20)
project(ladder CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_MSVC_RUNTIME_LIBRARY MultiThreaded) # As cmake-js builds the engine.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY $<1:${CMAKE_BINARY_DIR}>) # No folder for each configuration.
find_package(Threads REQUIRED)
if(NOT MSVC)
  add_compile_options(-Wall -Wextra)
endif()

# The very library that the addon is linked with, from `npm run build`.
set(root ${CMAKE_SOURCE_DIR}/../..)
find_library(engine core PATHS ${root}/build PATH_SUFFIXES Release NO_DEFAULT_PATH REQUIRED)

add_executable(ladder main.cpp hashed_rung.cpp flat_rung.cpp engine_rungs.cpp)
target_include_directories(ladder PRIVATE ${root}/native)
target_link_libraries(ladder PRIVATE ${engine} Threads::Threads)
