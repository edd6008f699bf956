# cmake --install, find_package, pkg-config and the Debian package.

include(CMakePackageConfigHelpers)
set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/gputsp)

install(TARGETS gputsp EXPORT gputsp-targets)
install(DIRECTORY include/gputsp TYPE INCLUDE)
install(EXPORT gputsp-targets NAMESPACE gputsp:: DESTINATION ${config_dir})
if(GPUTSP_APPS)
  install(TARGETS gputsp_command gputsp_bench)
endif()

configure_package_config_file(cmake/gputsp-config.cmake.in gputsp-config.cmake
  INSTALL_DESTINATION ${config_dir})
write_basic_package_version_file(gputsp-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/gputsp-config.cmake ${PROJECT_BINARY_DIR}/gputsp-config-version.cmake
  DESTINATION ${config_dir})

# A static library's users need its dependencies even without pkg-config's --static.
set(pc_requires "tbb libhwy clp")
set(pc_libs "-ldl")
if(GPUTSP_CUDA)
  string(REPLACE CUDA:: -l pc_cudart ${gputsp_cudart})
  set(pc_libs "-L${CUDAToolkit_LIBRARY_DIR} ${pc_cudart} -ldl -lrt -pthread")
endif()
if(BUILD_SHARED_LIBS)
  set(pc_requires "")
  set(pc_libs "")
endif()
file(RELATIVE_PATH pc_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
configure_file(cmake/gputsp.pc.in gputsp.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/gputsp.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The libgputsp developers")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libtbb-dev, libhwy-dev, coinor-libclp-dev, libpng-dev, libexpat1-dev, libsimdjson-dev")
  set(CPACK_STRIP_FILES ON)
  include(CPack)
endif()
