# Written by freshness-toolkit. Edits are lost when it is installed again.
# Only the shell and git are assumed: a GUI client's PATH may hold nothing else.

# Where the command may be, from the repository's root, one place on each line.
places='@PLACES@'

say() {
  printf 'toolkit: %s\n' "$1" >&2
}

# Sets $node and $bin, or $problem. It never turns to the registry, where `toolkit` is a stranger's package.
find_toolkit() {
  node=
  bin=
  while read -r key value; do
    case $key in
    toolkit.node) node=$value ;;
    toolkit.bin) bin=$value ;;
    esac
  done <<RECORDED
$(git config --get-regexp '^toolkit\.')
RECORDED
  [ -x "$node" ] || node=$(command -v node)
  while IFS= read -r place; do
    if [ -f "$place" ]; then
      bin=$place
      break
    fi
  done <<PLACES
$places
PLACES
  problem=
  [ -f "$bin" ] || problem='freshness-toolkit is not installed here (install the dependencies)'
  [ -n "$node" ] || problem='node is not on PATH (run `npx --no toolkit hooks install` in a terminal)'
  [ -z "$problem" ]
}

has_index() {
  [ -f PROJECT_INDEX.json ] || [ -f .toolkit/local/PROJECT_INDEX.json ]
}
