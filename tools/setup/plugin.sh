# shellcheck shell=bash
# Builds the plugin for a cached LAMMPS, and runs the examples with it.

PLUGIN_PACKAGES=(g++ cmake make ninja-build pkg-config xz-utils libfftw3-dev libhwy-dev libeigen3-dev
  libgtest-dev libgmock-dev)
SOURCE_HOST_PACKAGES=(libopenmpi-dev openmpi-bin liblapack-dev)
WHEEL_HOST_PACKAGES=(python3-venv)
PYTHON_PACKAGES=(python3 python3-numpy python3-scipy python3-matplotlib)

# select_lammps RELEASE [PACKAGE...]: sets that LAMMPS up, and installs the packages with its own. Leaves
# its executable in LMP, the build folder in PLUGIN_BUILD and the folder of the plugin in PLUGIN_FOLDER.
select_lammps() {
  mkdir -p "$BUILD"
  if is_wheel "$1"; then
    LMP=$BUILD/lmp-$1 PLUGIN_BUILD=$BUILD/wheels PLUGIN_FOLDER=$BUILD/wheels/plugins/$(wheel_version "$1")
    ensure_packages "${PLUGIN_PACKAGES[@]}" "${WHEEL_HOST_PACKAGES[@]}" "${@:2}"
    ensure_wheel "$1"
    ln -sfn "$LAMMPS_HOME/bin/lmp" "$LMP"
    # It looks for its proxy beside the name that it was called by, so a link would not do.
    rm -f "$BUILD/mpirun-$1"
    printf '#!/usr/bin/env bash\nexec %q "$@"\n' "$LAMMPS_HOME/bin/mpirun" > "$BUILD/mpirun-$1"
    chmod +x "$BUILD/mpirun-$1"
    HOST_OPTIONS=(-DSOG2D_WHEELS="$1" -DPython_EXECUTABLE="$LAMMPS_HOME/bin/python")
    return
  fi
  case $1 in
    pinned) LMP=$BUILD/lmp PLUGIN_BUILD=$BUILD ;;
    newest) LMP=$BUILD/lmp-newest PLUGIN_BUILD=$BUILD/newest ;;
  esac
  PLUGIN_FOLDER=$PLUGIN_BUILD
  ensure_packages "${PLUGIN_PACKAGES[@]}" "${SOURCE_HOST_PACKAGES[@]}" "${@:2}"
  ensure_lammps "$1"
  ln -sfn "$LAMMPS_HOME/build/lmp" "$LMP"
  HOST_OPTIONS=(-DLAMMPS_SOURCE_DIR="$LAMMPS_HOME/source/src" -DLAMMPS_BUILD_DIR="$LAMMPS_HOME/build")
}

# configure_plugin SOURCES FOLDER [CMAKE_OPTION...], for the selected LAMMPS.
configure_plugin() {
  # Unlike -G, the variable gives way to the generator of an existing build folder.
  CMAKE_GENERATOR=Ninja cmake -S "$1" -B "$2" "${HOST_OPTIONS[@]}" "${@:3}"
}

# build_target FOLDER TARGET
build_target() { cmake --build "$1" --target "$2" --parallel "$JOBS"; }

# build_plugin [CMAKE_OPTION...]
build_plugin() {
  say "building $PLUGIN_FOLDER/sog2dplugin.so"
  configure_plugin "$ROOT" "$PLUGIN_BUILD" "$@"
  build_target "$PLUGIN_BUILD" sog2dplugin
  build_target "$PLUGIN_BUILD" sog2d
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
