add_executable(bench_paths paths.cpp)
target_link_libraries(bench_paths PRIVATE overfly_curve)
