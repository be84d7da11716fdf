cmake_minimum_required(VERSION 3.20)
project(islets CXX)

option(ISLETS_TESTS "Build the C++ tests" ON)
option(ISLETS_PRECOMPILE "Precompile the standard headers, which hides missing includes" OFF)
set(ISLETS_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined or thread")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

if(MSVC)
  add_compile_options(/W3 /permissive- /utf-8 /bigobj)
else()
  # Fused multiply-adds would make floating-point results depend on the CPU.
  add_compile_options(-Wall -Wextra -ffp-contract=off -fno-math-errno)
endif()
if(EMSCRIPTEN)
  add_compile_options(-msimd128 -mbulk-memory -mnontrapping-fptoint -msign-ext -fwasm-exceptions -fno-rtti
    "SHELL:-include ${PROJECT_SOURCE_DIR}/native/web/compat.h")
  set(CMAKE_POSITION_INDEPENDENT_CODE OFF)
else()
  find_package(Threads REQUIRED)
  link_libraries(Threads::Threads)
endif()
if(ISLETS_SANITIZE)
  add_compile_options(-fsanitize=${ISLETS_SANITIZE} -fno-sanitize-recover=all -O1 -g1)
  add_link_options(-fsanitize=${ISLETS_SANITIZE})
endif()

# The .cpp files of the folders in native/sources.txt that match a pattern.
function(list_sources result pattern)
  file(STRINGS native/sources.txt folders REGEX ${pattern})
  list(TRANSFORM folders APPEND "/*.cpp")
  file(GLOB files CONFIGURE_DEPENDS ${folders})
  set(${result} ${files} PARENT_SCOPE)
endfunction()
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS native/sources.txt)

list_sources(core_sources "^native/core")
add_library(core STATIC ${core_sources})
target_include_directories(core PUBLIC native)
if(ISLETS_PRECOMPILE)
  target_precompile_headers(core PUBLIC
    <algorithm> <array> <cmath> <condition_variable> <functional> <list> <memory> <optional> <span> <thread> <vector>)
  # These let ccache store what uses them.
  target_compile_options(core PUBLIC
    $<$<CXX_COMPILER_ID:GNU>:-fpch-preprocess> "$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -fno-pch-timestamp>")
endif()

if(CMAKE_JS_VERSION OR EMSCRIPTEN)
  find_program(NODE node REQUIRED NO_CMAKE_FIND_ROOT_PATH)
  execute_process(COMMAND ${NODE} ${PROJECT_SOURCE_DIR}/native/generate/index.cjs COMMAND_ERROR_IS_FATAL ANY)
  file(GLOB declarations CONFIGURE_DEPENDS native/jobs/*.cjs native/generate/*.cjs)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${declarations})
endif()

if(EMSCRIPTEN)
  list_sources(job_sources "^native/jobs")
  file(GLOB web_sources CONFIGURE_DEPENDS native/web/*.cpp)
  add_executable(islets ${job_sources} ${web_sources})
  set_target_properties(islets PROPERTIES SUFFIX ".wasm")
  # The module is a download, so only the engine is compiled for speed alone.
  list_sources(compact_sources "^native/core/(geometry|graph|measure|paint|regions|topology)")
  set_source_files_properties(${compact_sources} PROPERTIES COMPILE_OPTIONS -Os)
  list_sources(rolled_sources "^native/core/(image|masks|support)")
  set_source_files_properties(${rolled_sources} PROPERTIES COMPILE_OPTIONS "-O2;-fno-unroll-loops")
  target_compile_options(islets PRIVATE -Oz)
  target_link_libraries(islets PRIVATE core)
  target_link_options(islets PRIVATE
    -Oz -msimd128 -fwasm-exceptions --no-entry -sSTANDALONE_WASM -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=4GB)
elseif(CMAKE_JS_VERSION)
  list_sources(addon_sources "^native/(jobs|node)")
  add_library(islets SHARED ${addon_sources} ${CMAKE_JS_SRC})
  set_target_properties(islets PROPERTIES PREFIX "" SUFFIX ".node")
  target_include_directories(islets SYSTEM PRIVATE ${CMAKE_JS_INC})
  target_compile_definitions(islets PRIVATE
    NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS NODE_ADDON_API_CPP_EXCEPTIONS_ALL NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
  target_link_libraries(islets PRIVATE core ${CMAKE_JS_LIB})
  if(MSVC AND CMAKE_JS_NODELIB_DEF)
    # Windows links against an import library, which cmake-js leaves to us to make.
    execute_process(
      COMMAND ${CMAKE_AR} /def:${CMAKE_JS_NODELIB_DEF} /out:${CMAKE_JS_NODELIB_TARGET} ${CMAKE_STATIC_LINKER_FLAGS}
      COMMAND_ERROR_IS_FATAL ANY)
  endif()
endif()

if(ISLETS_TESTS)
  enable_testing()
  file(GLOB test_sources CONFIGURE_DEPENDS native/test/*.cpp)
  add_executable(core_test ${test_sources})
  target_link_libraries(core_test PRIVATE core)
  add_test(NAME core COMMAND core_test)
endif()
