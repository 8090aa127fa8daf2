# lefthook and pre-commit write git's hooks anew whenever they are installed, and their config runs this to put the
# toolkit's lines back:  restore.sh [before | inside]
choices='@CHOICES@'

# The lines are in place, or were just tried.
[ -z "${TOOLKIT_HOOK-}${TOOLKIT_RESTORED-}" ] || exit 0
# A manager also runs by hand and in CI, where no commit is being made.
[ "$1" = before ] || [ -n "${GIT_INDEX_FILE-}" ] || exit 0
has_index || exit 0
if ! find_toolkit; then
  say "the index is not kept fresh, because $problem."
  exit 0
fi

if ! output=$("$node" "$bin" hooks install --local ${choices:+"$choices"} 2>&1); then
  case $output in
  *'has no option'*)
    say 'the index is not kept fresh, because the installed toolkit is too old (install the dependencies).'
    exit 0
    ;;
  *) printf '%s\n' "$output" >&2 ;;
  esac
fi
[ "$1" = inside ] || exit 0

# This commit began without the lines, so its index is made here. Only a refusal stops it.
"$node" "$bin" hooks run pre-commit
[ $? != 1 ] || exit 1
mark_pre_commit
