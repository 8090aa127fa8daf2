# A file in `paths` may join the cycle that `through` is in, as its siblings have.
# Any other new cycle still fails, and so does a load crash.
accept:
