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

# ns-3's static build needs relative paths.
set(glob_options RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS)
file(GLOB sources ${glob_options} cpp/model/*.cc cpp/helper/*.cc cpp/scenario/*.cc)
file(GLOB headers ${glob_options} cpp/model/*.h cpp/helper/*.h cpp/scenario/*.h)
file(GLOB tests ${glob_options} cpp/test/*.cc)

add_definitions(-DAODVGW_NS3_VERSION="${NS3_VER}")

build_lib(
  LIBNAME aodv-gateway
  SOURCE_FILES ${sources}
  HEADER_FILES ${headers}
  LIBRARIES_TO_LINK
    ${libaodv}
    ${libapplications}
    ${libconfig-store}
    ${libcsma}
    ${libflow-monitor}
    ${libinternet}
    ${libinternet-apps}
    ${libmobility}
    ${libolsr}
    ${libpoint-to-point}
    ${libwifi}
  TEST_SOURCES ${tests}
)

attach_rust_core()
