# shellcheck shell=bash
# What the stages of CI share.

# shellcheck source=tools/setup/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../tools/setup/common.sh"
cd "$ROOT" || exit

SCRATCH=$(mktemp -d)
trap 'rm -rf "$SCRATCH"' EXIT

# files PATTERN...: the project's files, committed or not.
files() {
  local file
  git ls-files --cached --others --exclude-standard -- "$@" | while read -r file; do
    [[ ! -f $file ]] || echo "$file"
  done
}

# scripts EXTENSION INTERPRETER: files in a language, known by their names or their first lines.
scripts() {
  local file
  files . | while read -r file; do
    if [[ $file == *."$1" ]] || head -n 1 "$file" | grep -qa "^#!.*$2"; then echo "$file"; fi
  done
}

# check_monolayer COMMAND...: the LAMMPS that COMMAND starts must get a Madelung constant from sog2d.
check_monolayer() { "$@" -in "$ROOT/python/sog2d/monolayer.lmp" -log none; }

# expect_refusal TEXT COMMAND...: COMMAND must fail, and say TEXT.
expect_refusal() {
  if "${@:2}" &> "$SCRATCH/refusal"; then fail "this should have been refused: ${*:2}"; fi
  grep -F -e "$1" "$SCRATCH/refusal" || fail "expected '$1', but got: $(cat "$SCRATCH/refusal")"
}
