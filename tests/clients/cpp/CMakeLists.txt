cmake_minimum_required(VERSION 3.16)
project(cpp_clients CXX)
set(CMAKE_CXX_STANDARD 17)

find_package(pef 2 QUIET)
if(pef_FOUND)
  message(FATAL_ERROR "pef ${pef_VERSION} claims to serve a client of version 2")
endif()
find_package(pef 1.0 REQUIRED)

# Warnings in pef's headers count too.
set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON)
foreach(client every_member many_rounds)
  add_executable(${client} ${client}.cpp)
  target_link_libraries(${client} PRIVATE pef::pef)
endforeach()

add_subdirectory(../../../examples/plugin plugin)
