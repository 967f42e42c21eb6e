# shellcheck shell=bash
# Installs a stable LAMMPS from its wheel, in a virtual environment in the user's cache folder.

WHEEL_YEARS=(2025 2024 2023)

is_wheel() { printf '%s\n' "${WHEEL_YEARS[@]}" | grep -xF -e "$1" > /dev/null; }

# wheel_version YEAR
wheel_version() { sed -n 's/^lammps==\([0-9.]*\).*/\1/p' "$ROOT/cmake/wheels/lammps-$1.txt"; }

# ensure_wheel YEAR: leaves the environment's folder in LAMMPS_HOME.
ensure_wheel() {
  local pins=("$ROOT/cmake/wheels/lammps-$1.txt" "$ROOT/cmake/wheels/mpich.txt")
  LAMMPS_HOME=$CACHE/wheel-$1-$(cat "${pins[@]}" | sha256sum | cut -c 1-8)
  local python=/usr/bin/python3
  [[ -x $python ]] || python=python3
  mkdir -p "$CACHE"
  (
    # Two checkouts may share the cache.
    flock 9
    [[ ! -f $LAMMPS_HOME/installed ]] || exit 0
    say "installing LAMMPS $(wheel_version "$1") in $LAMMPS_HOME"
    "$python" -m venv --clear "$LAMMPS_HOME"
    "$LAMMPS_HOME/bin/pip" install --quiet "${pins[@]/#/--requirement=}"
    touch "$LAMMPS_HOME/installed"
  ) 9> "$LAMMPS_HOME.lock"
}
