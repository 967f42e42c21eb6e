# shellcheck shell=bash
# What the examples' run scripts share. Sourcing this file reads their command line.

EXAMPLE=$(dirname "$(readlink -f "$0")")
COMMON=$(dirname "$EXAMPLE")/common
LMP=${LMP:-lmp}
BRIEF=no

fail() {
  echo "$(basename "$EXAMPLE"): $*" >&2
  exit 1
}

usage() {
  cat << END
usage: $0 [--brief]
Runs the example, and writes its output in the current folder.
  --brief             a few seconds, too short for good statistics
  LMP                 the LAMMPS executable (default: lmp)
  LAMMPS_PLUGIN_PATH  the folder that holds sog2dplugin.so
  MPIRUN              a launcher, such as "mpirun -np 2" (default: none)
  PYTHON              a Python with NumPy, SciPy and Matplotlib, for the plots
END
}

case $* in
  "") ;;
  --brief) BRIEF=yes ;;
  -h | --help) usage && exit 0 ;;
  *) usage >&2 && exit 2 ;;
esac

# simulate INPUT [ARGUMENT...]: the arguments are given to LAMMPS in a brief run only.
simulate() {
  local input=$1 launcher options=()
  shift
  [[ $BRIEF == no ]] || options=("$@")
  read -ra launcher <<< "${MPIRUN:-}"
  command -v "$LMP" > /dev/null || fail "there is no LAMMPS named '$LMP'; set LMP to your executable."
  # The inner quotes reach the input script, where they keep a path with spaces in one piece.
  "${launcher[@]}" "$LMP" -in "$EXAMPLE/$input" -var spce "'$COMMON/spce.mol'" "${options[@]}" ||
    fail "LAMMPS failed. If it knows no sog style, set LAMMPS_PLUGIN_PATH to the folder of sog2dplugin.so."
}

# analyse SCRIPT [ARGUMENT...]
analyse() {
  local python
  for python in ${PYTHON:+"$PYTHON"} python3 /usr/bin/python3; do
    if "$python" -c 'import matplotlib, numpy, scipy' 2> /dev/null; then
      PYTHONPATH=$COMMON${PYTHONPATH:+:$PYTHONPATH} MPLBACKEND=agg "$python" -B "$@"
      return
    fi
  done
  fail "the plot needs a Python with NumPy, SciPy and Matplotlib; install them, or set PYTHON."
}
