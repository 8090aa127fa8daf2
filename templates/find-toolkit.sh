# Written by freshness-toolkit. Edits are lost when it is installed again.
# Only the shell and git are assumed: a GUI client's PATH may hold nothing else.

# Where the command may be, from the repository's root, one place on each line.
places='@PLACES@'

# How a person starts it.
toolkit='npx --no toolkit'
if [ -f .toolkit/run ] && [ ! -d node_modules/freshness-toolkit ]; then toolkit='sh .toolkit/run'; fi
if [ -f .pnp.cjs ] && grep -q '"freshness-toolkit":' package.json 2>/dev/null; then toolkit='yarn toolkit'; fi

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
  # Under Plug'n'Play the command lies in a zip file, and only Yarn can start it.
  if [ "$toolkit" = 'yarn toolkit' ] && yarn=$(command -v yarn); then
    node=$yarn
    bin=toolkit
    return
  fi
  install='install the dependencies'
  [ "$toolkit" != 'sh .toolkit/run' ] || install="run \`$toolkit hooks install\`"
  [ -f "$bin" ] || problem="freshness-toolkit is not installed here ($install)"
  [ "$toolkit" != 'yarn toolkit' ] || problem='yarn is not on PATH'
  [ -n "$node" ] || problem="node is not on PATH (run \`$toolkit hooks install\` in a terminal)"
  [ -z "$problem" ]
}

find_git_dir() {
  git_dir=.git
  [ -d .git ] || git_dir=$(git rev-parse --git-dir)
}

# Tells post-commit that this commit did not skip pre-commit.
mark_pre_commit() {
  find_git_dir
  echo ran >"$git_dir/toolkit-pre-commit"
}

has_index() {
  [ -f PROJECT_INDEX.json ] || [ -f .toolkit/local/PROJECT_INDEX.json ]
}
