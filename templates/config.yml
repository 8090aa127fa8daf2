# Every key is optional.

index:
  # The hooks renew the pin at this age. A shorter time makes pull requests that stay open conflict more often.
  warnAfterDays: 14
  failAfterDays: 30

cycles:
  # A harmless cycle among tests, and a harmless import inside an old cycle, only warn.
  strict: false

# rules:
#   package-cycle: error
#   missing-cochange: off

# exclude: [examples]

# Files that are started or that users import, where no manifest says so.
# entries: [src/worker.ts]

# layers:
#   - name: ui
#     paths: [src/ui]
#     mayImport: [core]
#   - name: core
#     paths: [src/core]
#     reason: The core also runs on the server.
