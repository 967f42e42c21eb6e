# shellcheck shell=bash
# Fetches and builds LAMMPS in the user's cache folder. Every step resumes after an interruption.

LAMMPS_PACKAGES=(KSPACE PLUGIN MOLECULE RIGID OPT MC FEP ELECTRODE REPLICA PHONON EXTRA-FIX TALLY CLASS2
  CORESHELL DRUDE CG-SPICA EXTRA-PAIR)
PINNED_ARCHIVE=lammps_20250204+dfsg.1.orig.tar.xz
PINNED_SHA256=3671165bd52fad36734e0a9136c5bc5ecb225e03988f8c89aa13366a8b53b1c7

explain_manual_download() {
  cat >&2 << END
sog2d: $1
Download a LAMMPS source archive (2 Aug 2023 or later) from https://www.lammps.org/download.html
and run this command again with
    SOG2D_LAMMPS_ARCHIVE=/path/to/lammps.tar.gz
Or use a LAMMPS that you have built yourself:
    cmake -B build -DLAMMPS_SOURCE_DIR=/path/to/lammps/src && cmake --build build
END
  exit 1
}

# unpack_source ARCHIVE FOLDER: FOLDER/source appears only once it is whole.
unpack_source() {
  local archive=$1 scratch=$2/unpacking top
  say "unpacking $(basename "$archive")"
  rm -rf "$scratch"
  mkdir -p "$scratch"
  tar --no-same-owner -xf "$archive" -C "$scratch" || explain_manual_download "$archive could not be unpacked."
  top=$(find "$scratch" -maxdepth 3 -path '*/src/lammps.h' -print -quit)
  [[ -n $top ]] || explain_manual_download "$archive does not hold the LAMMPS sources."
  mv "${top%/src/lammps.h}" "$2/source"
  rm -rf "$scratch"
}

# fetch_lammps RELEASE FOLDER, where RELEASE is pinned, newest or archive.
fetch_lammps() {
  local release=$1 folder=$2 archive
  case $release in
    archive) archive=$SOG2D_LAMMPS_ARCHIVE ;;
    pinned)
      archive=$folder/$PINNED_ARCHIVE
      download_source trixie "$folder" || explain_manual_download "no Debian mirror served the LAMMPS source of trixie."
      echo "$PINNED_SHA256  $archive" | sha256sum --check --quiet ||
        explain_manual_download "the mirror's archive is not the pinned $PINNED_ARCHIVE."
      ;;
    newest)
      download_source sid "$folder" || explain_manual_download "no Debian mirror served the LAMMPS source of sid."
      archive=$(find "$folder" -maxdepth 1 -name 'lammps_*.orig.tar.*' | sort | tail -n 1)
      ;;
  esac
  unpack_source "$archive" "$folder"
}

build_lammps() {
  local folder=$1
  say "building LAMMPS in $folder/build (once; about ten minutes on two cores)"
  local options=(-DCMAKE_BUILD_TYPE=Release -DBUILD_SHARED_LIBS=on -DBUILD_MPI=on -DBUILD_OMP=off -DFFT=FFTW3
    -DUSE_INTERNAL_LINALG=off -DWITH_JPEG=off -DWITH_PNG=off -DDOWNLOAD_POTENTIALS=off) package
  for package in "${LAMMPS_PACKAGES[@]}"; do options+=("-DPKG_$package=on"); done
  cmake -S "$folder/source/cmake" -B "$folder/build" -G Ninja "${options[@]}" &> "$folder/configure.log" ||
    fail "LAMMPS could not be configured; see $folder/configure.log"
  cmake --build "$folder/build" --parallel "$JOBS"
  echo "${LAMMPS_PACKAGES[*]}" > "$folder/built"
}

# ensure_lammps RELEASE: leaves the folder of a built LAMMPS in LAMMPS_HOME.
ensure_lammps() {
  local release=$1
  LAMMPS_HOME=$CACHE/lammps-$release
  if [[ $release == pinned && -n ${SOG2D_LAMMPS_ARCHIVE:-} ]]; then
    [[ -f $SOG2D_LAMMPS_ARCHIVE ]] || fail "SOG2D_LAMMPS_ARCHIVE names no file: $SOG2D_LAMMPS_ARCHIVE"
    release=archive
    LAMMPS_HOME=$CACHE/lammps-$(sha256sum < "$SOG2D_LAMMPS_ARCHIVE" | cut -c 1-12)
  fi
  mkdir -p "$LAMMPS_HOME"
  (
    # Two checkouts may share the cache.
    flock --nonblock 9 || { say "waiting for another set-up in $LAMMPS_HOME" && flock 9; }
    [[ -d $LAMMPS_HOME/source ]] || fetch_lammps "$release" "$LAMMPS_HOME"
    grep -qsxF "${LAMMPS_PACKAGES[*]}" "$LAMMPS_HOME/built" || build_lammps "$LAMMPS_HOME"
  ) 9> "$LAMMPS_HOME/lock"
}
