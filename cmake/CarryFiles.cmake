# A script that writes files as the rows of a C++ table, for server/carried_files.cpp: MODULE, and
# those under ROOT that the file LIST names.
function(write_row name path)
  file(READ "${path}" digits HEX)
  string(REGEX REPLACE ".." "\\\\x\\0" bytes "${digits}")
  file(SIZE "${path}" size)
  file(APPEND "${OUTPUT}.new" "{\"${name}\", {\"${bytes}\", ${size}}},\n")
endfunction()

file(WRITE "${OUTPUT}.new" "")
write_row(transport "${MODULE}")
file(READ "${LIST}" names)
foreach(name IN LISTS names)
  write_row("${name}" "${ROOT}/${name}")
endforeach()
file(RENAME "${OUTPUT}.new" "${OUTPUT}")
