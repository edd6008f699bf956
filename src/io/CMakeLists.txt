# The file formats. They serve the commands, and are no part of the installed library.

find_package(simdjson 3 REQUIRED)
find_package(EXPAT REQUIRED)
find_package(PNG REQUIRED)
find_path(GPUTSP_STB_DIR stb_truetype.h PATH_SUFFIXES stb REQUIRED)
find_file(GPUTSP_FONT_FILE DejaVuSans.ttf PATHS ${CMAKE_SYSTEM_PREFIX_PATH}
  PATH_SUFFIXES share/fonts/truetype/dejavu share/fonts/dejavu-sans-fonts share/fonts/dejavu share/fonts/TTF
  DOC "The pictures' font, which is built into the command" REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(gputsp_io STATIC ${sources})
gputsp_configure(gputsp_io)
target_include_directories(gputsp_io SYSTEM PRIVATE ${GPUTSP_STB_DIR})
target_compile_definitions(gputsp_io PRIVATE GPUTSP_FONT_FILE="${GPUTSP_FONT_FILE}")
target_link_libraries(gputsp_io PRIVATE simdjson::simdjson EXPAT::EXPAT PNG::PNG)
