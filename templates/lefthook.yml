# Written by freshness-toolkit. It does nothing unless git's hooks have lost the toolkit's lines.
pre-commit:
  commands:
    freshness-toolkit:
      run: sh .toolkit/hooks/restore.sh inside
