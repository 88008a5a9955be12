cmake_minimum_required(VERSION 3.16)
project(place C)
find_package(pef 1 REQUIRED)

add_executable(shared place.c)
target_link_libraries(shared PRIVATE pef::pef)
add_executable(static place.c)
target_link_libraries(static PRIVATE pef::pef_static)
