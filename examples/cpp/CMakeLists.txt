# cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build
cmake_minimum_required(VERSION 3.16)
project(girg_example CXX)
set(CMAKE_CXX_STANDARD 17)

find_package(girg 0.1 REQUIRED)

add_executable(stream stream.cpp)
target_link_libraries(stream PRIVATE girg::girg)

add_executable(stream_static stream.cpp)
target_link_libraries(stream_static PRIVATE girg::static)
