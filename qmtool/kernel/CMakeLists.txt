cmake_minimum_required(VERSION 3.18...3.31)
project(qmtool LANGUAGES CXX)

option(QMTOOL_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS native/*.cpp)
if(QMTOOL_SANITIZE)
  nanobind_add_module(_native NOMINSIZE NOSTRIP ${sources})
  target_compile_options(_native PRIVATE
    -O1 -g -UNDEBUG -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_definitions(_native PRIVATE _GLIBCXX_ASSERTIONS)
  target_link_options(_native PRIVATE -fsanitize=address,undefined)
else()
  nanobind_add_module(_native NOMINSIZE ${sources})
endif()
target_compile_features(_native PRIVATE cxx_std_20)
target_link_libraries(_native PRIVATE Threads::Threads)
target_include_directories(_native PRIVATE native)
if(MSVC)
  target_compile_options(_native PRIVATE /utf-8)
else()
  # Fused multiply-adds would make a search's path depend on the processor.
  target_compile_options(_native PRIVATE -ffp-contract=off)
endif()

install(TARGETS _native LIBRARY DESTINATION qmtool/kernel)

# The client of `qmtool warm`. It is C, which starts sooner than C++. Without it, every call runs cold.
include(CheckLanguage)
check_language(C)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND CMAKE_C_COMPILER)
  enable_language(C)
  add_executable(warm-client ../warm/client.c)
  target_compile_features(warm-client PRIVATE c_std_11)
  install(TARGETS warm-client RUNTIME DESTINATION qmtool/kernel)
endif()
