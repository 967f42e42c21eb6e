# shellcheck shell=bash
# Downloads from the system's Debian mirror. A private apt state needs no root, and keeps the
# system's configuration untouched.

# shellcheck disable=SC2016  # the formats are apt's to expand
debian_mirror() {
  {
    apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian'
    # Before the first apt-get update, only the address tells.
    apt-get indextargets --no-release-info --format '$(REPO_URI)' 'Component: main' | grep '/debian/$'
  } 2> /dev/null | sed -n 1p || true
}

# private_apt FOLDER TYPE SUITE ARCHITECTURE APT_ARGUMENT...: runs apt-get in FOLDER, with fresh lists.
private_apt() {
  local folder=$1 state=$1/apt mirror
  mirror=$(debian_mirror)
  [[ -n $mirror ]] || { say "this system has no apt that knows a Debian mirror" && return 1; }
  mkdir -p "$state"/{lists/partial,cache/archives/partial,parts}
  echo "$2 [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $3 main" > "$state/sources.list"
  local private=(-o "Dir::Etc::sourcelist=$state/sources.list" -o "Dir::Etc::sourceparts=$state/parts"
    -o "Dir::State::lists=$state/lists" -o "Dir::Cache=$state/cache" -o "APT::Sandbox::User=$(id -un)"
    -o "APT::Architecture=$4" -o "APT::Architectures=$4")
  (cd "$folder" && apt-get "${private[@]}" update && apt-get "${private[@]}" "${@:5}")
}

# download_source SUITE FOLDER
download_source() {
  say "downloading the LAMMPS source of Debian $1"
  private_apt "$2" deb-src "$1" amd64 source --tar-only --download-only lammps
}
