# The file formats. They serve the commands and Python, and are no part of the installed library.

find_package(simdjson 3 QUIET)
gputsp_require(simdjson_FOUND "simdjson 3" libsimdjson-dev)
find_path(GPUTSP_RAPIDJSON_DIR rapidjson/writer.h)
gputsp_require(GPUTSP_RAPIDJSON_DIR RapidJSON rapidjson-dev)
find_package(pugixml 1.11 QUIET)
gputsp_require(pugixml_FOUND "pugixml 1.11" libpugixml-dev)
find_package(PNG QUIET)
gputsp_require(PNG_FOUND libpng libpng-dev)
find_path(GPUTSP_STB_DIR stb_truetype.h PATH_SUFFIXES stb)
gputsp_require(GPUTSP_STB_DIR stb_truetype libstb-dev)
find_file(GPUTSP_FONT_FILE DejaVuSans.ttf PATHS ${CMAKE_SYSTEM_PREFIX_PATH}
  PATH_SUFFIXES share/fonts/truetype/dejavu share/fonts/dejavu-sans-fonts share/fonts/dejavu share/fonts/TTF
  DOC "The pictures' font, which is built into the command")
gputsp_require(GPUTSP_FONT_FILE "the font DejaVu Sans" fonts-dejavu-core)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(gputsp_io STATIC ${sources})
gputsp_configure(gputsp_io)
target_include_directories(gputsp_io SYSTEM PRIVATE ${GPUTSP_STB_DIR})
target_include_directories(gputsp_io SYSTEM PUBLIC ${GPUTSP_RAPIDJSON_DIR})
target_compile_definitions(gputsp_io PRIVATE GPUTSP_FONT_FILE="${GPUTSP_FONT_FILE}")
target_link_libraries(gputsp_io PRIVATE simdjson::simdjson pugixml::pugixml PNG::PNG)
