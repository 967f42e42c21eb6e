# shellcheck shell=bash
# Builds the plugin for a cached LAMMPS, and runs the examples with it.

BUILD_PACKAGES=(g++ cmake make ninja-build pkg-config xz-utils libopenmpi-dev openmpi-bin libfftw3-dev liblapack-dev
  libhwy-dev libeigen3-dev libgtest-dev libgmock-dev)
PYTHON_PACKAGES=(python3 python3-numpy python3-scipy python3-matplotlib)

# select_lammps RELEASE: sets that LAMMPS up, and leaves its executable in LMP and the folder of its
# plugin in PLUGIN_BUILD.
select_lammps() {
  case $1 in
    pinned) LMP=$BUILD/lmp PLUGIN_BUILD=$BUILD ;;
    newest) LMP=$BUILD/lmp-newest PLUGIN_BUILD=$BUILD/newest ;;
  esac
  ensure_packages "${BUILD_PACKAGES[@]}"
  ensure_lammps "$1"
  mkdir -p "$BUILD"
  ln -sfn "$LAMMPS_HOME/build/lmp" "$LMP"
}

# configure_plugin SOURCES FOLDER [CMAKE_OPTION...], for the selected LAMMPS.
configure_plugin() {
  # Unlike -G, the variable gives way to the generator of an existing build folder.
  CMAKE_GENERATOR=Ninja cmake -S "$1" -B "$2" -DLAMMPS_SOURCE_DIR="$LAMMPS_HOME/source/src" \
    -DLAMMPS_BUILD_DIR="$LAMMPS_HOME/build" "${@:3}"
}

# build_target FOLDER TARGET
build_target() { cmake --build "$1" --target "$2" --parallel "$JOBS"; }

# build_plugin [CMAKE_OPTION...]
build_plugin() {
  say "building $PLUGIN_BUILD/sog2dplugin.so"
  configure_plugin "$ROOT" "$PLUGIN_BUILD" "$@"
  build_target "$PLUGIN_BUILD" sog2dplugin
}

# test_plugin FOLDER [CTEST_OPTION...]
test_plugin() {
  build_target "$1" all
  ctest --test-dir "$1" --output-on-failure --no-tests=error --parallel "$JOBS" "${@:2}"
}

example_names() {
  local script
  for script in "$ROOT"/examples/*/run; do basename "$(dirname "$script")"; done
}

# run_example EXAMPLE_FOLDER PLUGIN_FOLDER OUTPUT_FOLDER [OPTION...]
run_example() {
  ensure_packages "${PYTHON_PACKAGES[@]}"
  mkdir -p "$3"
  (cd "$3" && LMP=$LMP LAMMPS_PLUGIN_PATH=$2 "$1/run" "${@:4}")
}
