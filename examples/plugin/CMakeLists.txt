# A host that knows nothing of pef, and a floorplanning plugin that it loads at run time.
#   cmake -B build && cmake --build build && build/host build/libfloorplanner.so
cmake_minimum_required(VERSION 3.16)
project(plugin_example CXX)
set(CMAKE_CXX_STANDARD 17)

find_package(pef 1 REQUIRED)

# With the static library the plugin is one file. It exports its entry alone, so two plugins cannot
# mix up their copies of pef.
add_library(floorplanner MODULE plugin.cpp)
target_link_libraries(floorplanner PRIVATE pef::pef_static)
target_link_options(floorplanner PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")

add_executable(host host.cpp)
target_link_libraries(host PRIVATE ${CMAKE_DL_LIBS})
