# shellcheck shell=bash
# What every script in tools/ and .ci/ starts with: strict mode, the folders and the set-up steps.

set -euo pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
BUILD=$(realpath --canonicalize-missing "${SOG2D_BUILD_DIR:-$ROOT/build}")
CACHE=$(realpath --canonicalize-missing "${SOG2D_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/sog2d}")
JOBS=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

# Open MPI otherwise refuses to run as root, or on more ranks than cores (4.x, then 5.x).
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe

# shellcheck source=tools/setup/system.sh
source "$ROOT/tools/setup/system.sh"
# shellcheck source=tools/setup/debian.sh
source "$ROOT/tools/setup/debian.sh"
# shellcheck source=tools/setup/wheel.sh
source "$ROOT/tools/setup/wheel.sh"
# shellcheck source=tools/setup/lammps.sh
source "$ROOT/tools/setup/lammps.sh"
# shellcheck source=tools/setup/plugin.sh
source "$ROOT/tools/setup/plugin.sh"

# read_options ARGUMENT...: takes --lammps into RELEASE and leaves the rest in ARGUMENTS.
# For --help it prints the comment at the top of the calling script.
read_options() {
  RELEASE=${DEFAULT_RELEASE:-pinned}
  ARGUMENTS=()
  while (($# > 0)); do
    case $1 in
      -h | --help)
        sed -n '2,/^$/s/^# //p' "$0"
        exit
        ;;
      --lammps)
        RELEASE=${2:-}
        [[ $RELEASE =~ ^(pinned|newest)$ ]] || is_wheel "$RELEASE" ||
          fail "--lammps takes one of pinned newest ${WHEEL_YEARS[*]}, not '$RELEASE'"
        shift
        ;;
      *) ARGUMENTS+=("$1") ;;
    esac
    shift
  done
}
