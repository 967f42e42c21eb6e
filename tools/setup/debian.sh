# shellcheck shell=bash
# Downloads with apt. A private apt state needs no root, and keeps the system's configuration untouched.

# shellcheck disable=SC2016  # the formats are apt's to expand
debian_mirror() {
  {
    apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian'
    # Before the first apt-get update, only the address tells.
    apt-get indextargets --no-release-info --format '$(REPO_URI)' 'Component: main' | grep '/debian/$'
  } 2> /dev/null | sed -n 1p || true
}

# private_apt FOLDER: leaves in APT_OPTIONS what makes apt keep its lists in FOLDER/apt.
private_apt() {
  mkdir -p "$1"/apt/{lists/partial,cache/archives/partial,parts}
  APT_OPTIONS=(-o "Dir::State::lists=$1/apt/lists" -o "Dir::Cache=$1/apt/cache" -o "APT::Sandbox::User=$(id -un)")
}

# download_source SUITE FOLDER
download_source() {
  local mirror
  mirror=$(debian_mirror)
  [[ -n $mirror ]] || { say "this system has no apt that knows a Debian mirror" && return 1; }
  say "downloading the LAMMPS source of Debian $1"
  private_apt "$2"
  echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $1 main" > "$2/apt/sources.list"
  APT_OPTIONS+=(-o "Dir::Etc::sourcelist=$2/apt/sources.list" -o "Dir::Etc::sourceparts=$2/apt/parts")
  (cd "$2" && apt-get "${APT_OPTIONS[@]}" update && apt-get "${APT_OPTIONS[@]}" source --tar-only --download-only lammps)
}

# unpack_libraries FOLDER ARCHITECTURE [PACKAGE...]: puts the system's packages of FFTW, Highway and Eigen, and
# any others, under FOLDER/usr. Nothing is installed.
unpack_libraries() {
  local folder=$1 downloads=$1/downloads highway package
  [[ ! -f $folder/unpacked ]] || return 0
  rm -rf "$downloads"
  private_apt "$downloads"
  APT_OPTIONS+=(-qq -o "APT::Architecture=$2" -o "APT::Architectures=$2" -o Dir::State::status=/dev/null)
  apt-get "${APT_OPTIONS[@]}" update || say "some package lists could not be fetched; going on with the others"
  # The name of Highway's run-time package varies.
  mapfile -t highway < <(apt-cache "${APT_OPTIONS[@]}" pkgnames libhwy1)
  (cd "$downloads" &&
    apt-get "${APT_OPTIONS[@]}" download libfftw3-dev libfftw3-double3 libhwy-dev "${highway[@]}" libeigen3-dev "${@:3}") ||
    return
  for package in "$downloads"/*.deb; do dpkg-deb --extract "$package" "$folder" || return; done
  rm -rf "$downloads"
  touch "$folder/unpacked"
}
