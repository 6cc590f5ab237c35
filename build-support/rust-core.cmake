# Builds the routing core with cargo, under ns-3's build tree, and links it into the module.

find_program(CARGO cargo HINTS ENV CARGO_HOME PATH_SUFFIXES bin PATHS $ENV{HOME}/.cargo)
file(STRINGS Cargo.toml rust_needed REGEX "^rust-version")
string(REGEX MATCH "[0-9.]+" rust_needed "${rust_needed}")
set(rust_advice "Install Rust ${rust_needed} or later with rustup, then configure again.")
if(NOT CARGO)
  message(FATAL_ERROR "aodv-gateway is partly written in Rust, and cargo was not found. "
                      "${rust_advice}")
endif()
execute_process(COMMAND ${CARGO} --version OUTPUT_VARIABLE cargo_version)
string(REGEX MATCH "[0-9]+\\.[0-9]+" cargo_version "${cargo_version}")
if(NOT cargo_version OR cargo_version VERSION_LESS rust_needed)
  set(rejected ${CARGO})
  unset(CARGO CACHE)
  message(FATAL_ERROR "${rejected} is too old for aodv-gateway, or does not run. ${rust_advice}")
endif()

set(cargo_dir ${CMAKE_CURRENT_BINARY_DIR}/cargo)
string(TOLOWER "${CMAKE_BUILD_TYPE}" build_type)
if(build_type STREQUAL "debug")
  set(cargo_profile dev)
  set(core_archive ${cargo_dir}/debug/libaodv_gateway.a)
else()
  set(cargo_profile release)
  set(core_archive ${cargo_dir}/release/libaodv_gateway.a)
endif()

file(GLOB bridges RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} src/bridge.rs src/bridge/*.rs
     src/scenario/bridge.rs src/scenario/bridge/*.rs
)
set(bridge_headers)
foreach(bridge ${bridges})
  list(APPEND bridge_headers ${cargo_dir}/cxxbridge/ns3-aodv-gateway/${bridge}.h)
endforeach()

# Runs on every build: cargo knows best what is out of date.
add_custom_target(
  aodv-gateway-cargo
  COMMAND ${CMAKE_COMMAND} -E env CARGO_TARGET_DIR=${cargo_dir} CXX=${CMAKE_CXX_COMPILER}
          ${CARGO} build --quiet --locked --lib --no-default-features --profile ${cargo_profile}
  BYPRODUCTS ${core_archive} ${bridge_headers}
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  COMMENT "Building the Rust core of aodv-gateway"
  VERBATIM
)

add_library(aodv-gateway-rust STATIC IMPORTED GLOBAL)
set_target_properties(
  aodv-gateway-rust PROPERTIES IMPORTED_LOCATION ${core_archive}
                               INTERFACE_LINK_LIBRARIES "${CMAKE_DL_LIBS}"
)
add_dependencies(aodv-gateway-rust aodv-gateway-cargo)

# From ns-3.43 a static build compiles each module again, in a target made after this file is read.
function(order_static_objects_after_cargo)
  if(TARGET aodv-gateway-obj)
    add_dependencies(aodv-gateway-obj aodv-gateway-cargo)
  endif()
endfunction()

function(attach_rust_core)
  # The targets lost their "lib" and "-obj" in ns-3.43.
  foreach(target libaodv-gateway-obj libaodv-gateway aodv-gateway)
    if(TARGET ${target})
      add_dependencies(${target} aodv-gateway-cargo)
      target_include_directories(${target} PRIVATE ${cargo_dir}/cxxbridge)
      set(module ${target})
    endif()
  endforeach()
  target_link_libraries(${module} PRIVATE aodv-gateway-rust)
  set(ns3-external-libs "aodv-gateway-rust;${ns3-external-libs}"
      CACHE INTERNAL "what a static or single-library ns-3 links besides its modules"
  )
  if(CMAKE_VERSION VERSION_GREATER_EQUAL 3.19)
    cmake_language(DEFER DIRECTORY ${PROJECT_SOURCE_DIR} CALL order_static_objects_after_cargo)
  endif()
endfunction()
