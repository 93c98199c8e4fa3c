find_package(doctest REQUIRED)
get_property(layers GLOBAL PROPERTY DTDGEN_LAYERS)

# Each layer is linked whole with only the layers that it may use, so a call against the layering fails the build.
file(CONFIGURE OUTPUT empty_main.c CONTENT "int main(void) { return 0; }\n")
foreach(layer IN LISTS layers)
  add_executable(layering_${layer} ${CMAKE_CURRENT_BINARY_DIR}/empty_main.c $<TARGET_OBJECTS:dtdgen_${layer}>)
  target_link_libraries(layering_${layer} PRIVATE dtdgen_${layer})
endforeach()

file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS unit/*.cpp)
add_executable(unit_tests ${unit_sources})
list(TRANSFORM layers PREPEND dtdgen_)
target_link_libraries(unit_tests PRIVATE ${layers} doctest::doctest)
target_include_directories(unit_tests PRIVATE unit)
target_compile_definitions(unit_tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
# Optimising the tests' own code would take longer than running it.
target_compile_options(unit_tests PRIVATE -O0 -Wall -Wextra -Wno-missing-field-initializers)
set_property(SOURCE unit/main.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
add_test(NAME unit COMMAND unit_tests)

file(GLOB test_lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list IN LISTS test_lists)
  cmake_path(GET list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
