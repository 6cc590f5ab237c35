file(GLOB examples CONFIGURE_DEPENDS aodv-gateway-*.cc)
foreach(source ${examples})
  get_filename_component(name ${source} NAME_WE)
  # NetAnim draws in LTE and more, so only an example that uses it waits for it.
  file(STRINGS ${source} animated REGEX "ns3/(netanim-module|animation-interface)\\.h")
  set(extra)
  if(animated)
    set(extra ${libnetanim})
  endif()
  build_lib_example(
    NAME ${name}
    SOURCE_FILES ${source}
    LIBRARIES_TO_LINK ${libaodv-gateway} ${extra}
  )
endforeach()
