#!/bin/sh
# Written by freshness-toolkit. Edits are lost when `init` runs again.
# Runs the toolkit without the project's dependencies:  sh .toolkit/run COMMAND [OPTION...]
# At first use it installs the toolkit alone into git's own folder, with locked dependencies and none of their scripts.
set -eu

# The copy that this repository keeps. Without one, the source is what the package.json in $package names.
tarball='@TARBALL@'
package='@PACKAGE@'

root=$(CDPATH='' cd -- "$(dirname -- "$0")/.." && pwd)

fail() {
  printf 'error  %s\n       %s\n' "$1" "$2" >&2
  exit 2
}

command -v node >/dev/null || fail 'The toolkit needs Node, and there is none on PATH.' 'Install Node 20.19, or 22.12 or later.'

for folder in "$root/$package" "$root"; do
  installed=$folder/node_modules/freshness-toolkit/dist
  # A release without this file is older than the launcher.
  if [ -f "$installed/lockfile.json" ]; then exec node "$installed/toolkit.cjs" "$@"; fi
done

# npm's lockfile has the very commit, where package.json may name only a branch.
hosted_source() {
  (cd "$root/$package" && node -p '
    const read = (file) => (fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, "utf8")) : {});
    const { dependencies, devDependencies } = read("package.json");
    const locked = read("package-lock.json").packages?.["node_modules/freshness-toolkit"]?.resolved;
    locked ?? { ...dependencies, ...devDependencies }["freshness-toolkit"] ?? ""')
}

unpack() {
  if [ -n "$tarball" ]; then
    [ -f "$root/$tarball" ] || fail "$tarball is missing." 'Commit it, from the clone in which `init` ran.'
    tar -xzf - <"$root/$tarball"
  else
    npm pack --loglevel=error -- "$source" >/dev/null || fail "$source could not be fetched." \
      'Give this machine access to it, or keep a copy in the repository with `init --vendor`.'
    tar -xzf ./*.tgz
  fi
}

install() (
  command -v npm >/dev/null || fail 'The toolkit is installed with npm, and there is none on PATH.' 'Install npm.'
  echo 'toolkit: installing, once for each version.' >&2
  fresh=$(mktemp -d "$home.XXXXXX")
  trap 'cd / && rm -rf "$fresh"' EXIT
  cd "$fresh"
  # With a manifest here, npm does not climb to the project's, and reads none of its settings.
  echo '{}' >package.json
  unpack
  cd package
  cp dist/lockfile.json package-lock.json
  npm ci --omit=dev --include=optional --ignore-scripts --no-audit --no-fund --prefer-offline --loglevel=error >&2 ||
    fail "The toolkit's dependencies could not be installed." 'Check that npm reaches a registry, and try again.'
  printf '%s\n' "$source" >source.txt
  cd ..
  rm -rf "$home"
  mv package "$home"
  # The hooks look here.
  [ ! -O "$git_dir" ] || git -C "$root" config toolkit.bin "$home/dist/toolkit.cjs" 2>/dev/null || :
)

source=${tarball:-$(hosted_source)}
[ -n "$source" ] || fail "$package/package.json no longer names freshness-toolkit." 'Install it, and run `init` again.'

if [ -d "$root/.git" ]; then
  git_dir=$root/.git
else
  git_dir=$(cd "$root" && git_dir=$(git rev-parse --git-common-dir) && cd "$git_dir" && pwd) ||
    fail "$root is no git checkout, or there is no git on PATH." 'In CI, install git before the checkout step.'
fi
home=$git_dir/toolkit-runtime
# In a container job the checkout is the runner's, which could not delete what root left in it.
[ -O "$git_dir" ] || home=$(mktemp -d)/toolkit-runtime

[ "$(cat "$home/source.txt" 2>/dev/null)" = "$source" ] || install </dev/null
exec node "$home/dist/toolkit.cjs" "$@"
