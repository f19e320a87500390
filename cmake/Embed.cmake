# Writes a source file with the style and the script of the report, and those of Leaflet.
# cmake -DOUTPUT=FILE -DStyle=FILE -DScript=FILE -DLeafletStyle=FILE -DLeafletScript=FILE -P Embed.cmake
set(source "#include \"plugin/report/html.h\"\n\nnamespace stipple::html {\nusing namespace std::string_view_literals;\n")
string(APPEND source "#pragma GCC diagnostic ignored \"-Woverlength-strings\"\n")
foreach(name Style Script LeafletStyle LeafletScript)
  set(content "")
  if(${name})
    file(READ "${${name}}" content)
  endif()
  string(APPEND source "const std::string_view k${name} = R\"embedded(${content})embedded\"sv;\n")
endforeach()
file(WRITE "${OUTPUT}" "${source}}\n")
