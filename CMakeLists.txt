# Makes this repository a contrib module of ns-3.36 or later. ns-3 reads this file's text to find
# the modules that it depends on, so no other variable's name may begin with "lib".

if(NOT COMMAND build_lib)
  message(FATAL_ERROR "This is an ns-3 module: clone it as contrib/aodv-gateway in an ns-3 tree "
                      "and configure that. To use an installed ns-3, run `make install` instead.")
endif()
get_filename_component(folder_name ${CMAKE_CURRENT_SOURCE_DIR} NAME)
if(NOT folder_name STREQUAL "aodv-gateway")
  message(FATAL_ERROR "ns-3 names a module after its folder: rename ${folder_name} to aodv-gateway.")
endif()

include(build-support/rust-core.cmake)
include(build-support/other-modules.cmake)

# ns-3's static build needs relative paths.
set(glob_options RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS)
file(GLOB sources ${glob_options} cpp/model/*.cc cpp/helper/*.cc cpp/scenario/*.cc)
file(GLOB headers ${glob_options} cpp/model/*.h cpp/helper/*.h cpp/scenario/*.h)

set(tests)
if(ENABLE_TESTS)
  file(GLOB tests ${glob_options} cpp/test/*.cc)
  keep_buildable(tests test_modules)
endif()

add_definitions(-DAODVGW_NS3_VERSION="${NS3_VER}")

# applications is for the programs that link this module alone: all of them need traffic.
build_lib(
  LIBNAME aodv-gateway
  SOURCE_FILES ${sources}
  HEADER_FILES ${headers}
  LIBRARIES_TO_LINK
    ${libaodv}
    ${libapplications}
    ${libenergy}
    ${libinternet}
    ${libmobility}
    ${libolsr}
    ${libpoint-to-point}
    ${libwifi}
  TEST_SOURCES ${tests}
)

attach_rust_core()
link_tests("${test_modules}")
