find_package(benchmark REQUIRED)
add_executable(atomopt_timer timer.cpp)
atomopt_configure(atomopt_timer)
target_link_libraries(atomopt_timer PRIVATE atomopt benchmark::benchmark Eigen3::Eigen)
