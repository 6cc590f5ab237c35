file(GLOB examples RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS aodv-gateway-*.cc)
foreach(example ${examples})
  set(source ${example})
  keep_buildable(source modules)
  if(source)
    get_filename_component(name ${source} NAME_WE)
    build_lib_example(
      NAME ${name}
      SOURCE_FILES ${source}
      LIBRARIES_TO_LINK ${libaodv-gateway} ${modules}
    )
  endif()
endforeach()
