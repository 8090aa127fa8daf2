# Written by freshness-toolkit. Each of lefthook's hooks reads this first.
# A hook that lacks the toolkit's lines gets them back and starts again, so the index is made after lefthook is done.
case ${0##*/}:${TOOLKIT_HOOK-}${TOOLKIT_RESTORED-} in
pre-commit: | pre-push:)
  sh .toolkit/hooks/restore.sh before </dev/null
  TOOLKIT_RESTORED=1 exec "$0" "$@"
  ;;
esac
