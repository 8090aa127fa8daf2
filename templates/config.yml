# yaml-language-server: $schema=__SCHEMA__
# Every key is optional.

index:
  warnAfterDays: 7
  failAfterDays: 30

# exclude: [examples]

# layers:
#   - name: ui
#     paths: [src/ui]
#     mayImport: [core]
#   - name: core
#     paths: [src/core]
#     reason: The core also runs on the server.
