# Each hook hands over at its first line:  toolkit.sh NAME HOOK [ARGUMENT...]
# The rest of that hook runs first, so it may exit or exec as it likes, and its failure still counts.
# By then a hook manager has staged its fixes, and has put back the unstaged edits that it hid.
name=$1
hook=$2
shift 2

run_rest_of_hook() {
  # husky runs its files with `sh -e`, and they need no #! line.
  if [ -f "${hook%/*}/_/h" ] || [ ! -x "$hook" ]; then
    TOOLKIT_HOOK=$hook sh -e "$hook" "$@"
  else
    TOOLKIT_HOOK=$hook "$hook" "$@"
  fi
}

is_rebasing() {
  [ -d "$git_dir/rebase-merge" ] || [ -d "$git_dir/rebase-apply" ]
}

last_move() {
  git -c log.showSignature=false log -g -1 --format=%gs HEAD -- 2>/dev/null
}

# A rebase begins with a checkout and ends with post-rewrite, unless it only moves forward and rewrites nothing.
starts_rewriting() {
  case $(last_move) in
  *'(start): checkout '*) ;;
  *) is_rebasing || return ;;
  esac
  [ "$1" = "$2" ] || ! git merge-base --is-ancestor "$1" "$2"
}

# Git waits for whoever holds its pipes, and the index file that it names is gone once it exits.
refresh_in_background() {
  (
    trap '' HUP
    unset GIT_INDEX_FILE
    find_toolkit && exec "$node" "$bin" hooks run refresh
  ) </dev/null >/dev/null 2>&1 &
}

pre_commit() {
  if ! find_toolkit; then
    say "the index was not updated, because $problem."
  elif ! output=$(TOOLKIT_RUNS_LAST=1 "$node" "$bin" hooks run pre-commit 2>&1); then
    reason=${output%%'
'*}
    say "the index was not updated. ${reason#error  }"
  fi
  mark_pre_commit
}

indexed_files_in_commit() {
  git diff-tree -r --root --no-commit-id --name-only HEAD -- PROJECT_INDEX.json '*package.json' \
    @SOURCE_FILES@
}

# Whether the index really differs takes Node to tell, and nobody should wait for that here.
warn_if_skipped() {
  [ -f PROJECT_INDEX.json ] || return
  mark=
  [ -f "$git_dir/toolkit-pre-commit" ] && read -r mark <"$git_dir/toolkit-pre-commit"
  if [ "$mark" = ran ]; then
    : >"$git_dir/toolkit-pre-commit"
    return
  fi
  # These bring the index of the commit that they copy or undo.
  case $(last_move) in cherry-pick:* | revert:*) return ;; esac
  case $(indexed_files_in_commit) in
  '' | *PROJECT_INDEX.json*) ;;
  *) say "this commit skipped pre-commit, so the index may be stale. \`$toolkit index\` mends it." ;;
  esac
}

# A rebase commits what you resolved without pre-commit, and with the index of the commit that it copies.
warn_if_resolved() {
  [ -f PROJECT_INDEX.json ] || return
  case $(last_move) in *'(continue): '*) ;; *) return ;; esac
  [ -z "$(indexed_files_in_commit)" ] ||
    say "a conflict was resolved without pre-commit, so the index may be stale. After the rebase, \`$toolkit index\` mends it."
}

if [ "$name" = pre-push ]; then
  # Both need what git sends on standard input.
  refs=
  while IFS= read -r line; do refs="$refs$line
"; done
  printf %s "$refs" | run_rest_of_hook "$@" || exit
  [ -n "$refs" ] && has_index || exit 0
  if find_toolkit; then
    printf %s "$refs" | "$node" "$bin" hooks run pre-push
    # A failed check stops the push. One that could not run has said why, and does not.
    [ $? != 1 ] || exit 1
  else
    say "nothing was checked, because $problem."
  fi
  exit 0
fi

run_rest_of_hook "$@"
status=$?
has_index || exit "$status"
find_git_dir

case $name in
pre-commit)
  [ "$status" = 0 ] && pre_commit
  ;;
post-commit)
  if is_rebasing; then
    warn_if_resolved
  else
    warn_if_skipped
    refresh_in_background
  fi
  ;;
*)
  # A checkout of single files moves nothing, and an amend has had its post-commit.
  case $name:$1:$3 in
  post-checkout:*:0 | post-rewrite:amend:*) exit "$status" ;;
  post-checkout:*) starts_rewriting "$1" "$2" && exit "$status" ;;
  esac
  if find_toolkit; then refresh_in_background; else say "the local index was not refreshed, because $problem."; fi
  ;;
esac
exit "$status"
