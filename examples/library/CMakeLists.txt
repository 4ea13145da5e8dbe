cmake_minimum_required(VERSION 3.22)
project(library_examples LANGUAGES CXX)

if(NOT TARGET xsparql::xsparql)
  find_package(xsparql 0.1 REQUIRED)
endif()

add_executable(tour tour.cpp)
target_link_libraries(tour PRIVATE xsparql::xsparql)

add_executable(distances distances.cpp)
target_link_libraries(distances PRIVATE xsparql::xsparql)
