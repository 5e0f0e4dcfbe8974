#!/usr/bin/env bash
# Check the C++ files with clang-format and clang-tidy, version 14: all of them, or those that are named.
set -euo pipefail
cd "$(dirname "$0")/../.."

files=("$@")
[ $# -gt 0 ] || mapfile -t files < <(find sage_deodhar/kernel tests/kernel -name '*.[ch]pp' | sort)
clang-format-14 --dry-run --Werror "${files[@]}"

# The headers share most of their code, so clang-tidy reads them once, from one file that includes them all.
all=$(mktemp --suffix .cpp)
trap 'rm "$all"' EXIT
for file in "${files[@]}"; do
    [[ $file != *.hpp ]] || echo "#include \"$PWD/$file\""
done >"$all"
clang-tidy-14 --quiet --config-file .clang-tidy --header-filter "$(IFS='|' && echo "${files[*]}")" "$all" -- \
    -std=c++17 -Wall -Wno-sign-compare -DDEODHAR_ASSERTIONS -I"$PWD/sage_deodhar/kernel" \
    -isystem "$(python3 -c 'import sysconfig; print(sysconfig.get_path("include"))')"
