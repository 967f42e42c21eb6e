cmake_minimum_required(VERSION 3.20)
project(madelung C)

find_package(sog2d REQUIRED)
add_executable(madelung madelung.c)
target_link_libraries(madelung PRIVATE sog2d::sog2d)
