# shellcheck shell=bash
# Messages, and the installation of missing Debian packages.

say() { echo "sog2d: $*" >&2; }

fail() {
  say "$@"
  exit 1
}

as_root() {
  if [[ $(id -u) == 0 ]]; then
    "$@"
  else
    command -v sudo > /dev/null || fail "there is no sudo here; as root, run: $*"
    sudo "$@"
  fi
}

# Debian's Python modules belong to its own interpreter, which need not be the first on the PATH.
system_python() { if command -v dpkg-query > /dev/null; then echo /usr/bin/python3; else command -v python3; fi; }

# ensure_packages NAME...
ensure_packages() {
  if ! command -v dpkg-query > /dev/null; then
    say "this is not a Debian system, so it needs its own equivalents of: $*"
    return
  fi
  local missing=() package
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2> /dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  say "installing system packages: ${missing[*]}"
  as_root env DEBIAN_FRONTEND=noninteractive dpkg --configure -a # finishes an interrupted installation
  as_root apt-get update || say "some package lists could not be refreshed; going on with the others"
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends "${missing[@]}"
}
