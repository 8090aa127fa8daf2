# Runs when a coding agent's session starts. What it prints becomes the agent's context.
cd "${0%/*}/../.." || exit 0
head=$(git rev-parse --verify --quiet HEAD) || exit 0

indexed=
[ -f .toolkit/local/index.json ] && [ ! -L .toolkit ] && [ ! -L .toolkit/local ] && [ ! -L .toolkit/local/index.json ] &&
  { read -r _ && read -r indexed; } <.toolkit/local/index.json
case $indexed in
*"$head"*) ;;
*)
  if ! find_toolkit || ! "$node" "$bin" hooks run refresh </dev/null >/dev/null 2>&1; then
    echo "The local index is out of date, because ${problem:-\`$toolkit index\` fails}."
    exit 0
  fi
  ;;
esac
echo "PROJECT_INDEX.md maps this repository. .toolkit/local/index.json has one line per file, as of commit $head."
