#!/usr/bin/env bash
# races.sh KFDS: takes a few steps of some cases on three threads. KFDS is built by clang with
# -fsanitize=thread. Its OpenMP library then loads Archer, which tells the sanitizer of barriers,
# so what is left to report is a fault in our own waiting and sharing.
set -uo pipefail
kfds=$(realpath "$1")
cd "$(dirname "$0")/.." || exit
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

export OMP_WAIT_POLICY=passive OMP_DYNAMIC=false
# Archer advises ignore_noninstrumented_modules=1 instead, but that hides every memcpy, and so every
# write of a matrix block.
echo called_from_lib:libomp.so >"$scratch/suppressions"
export TSAN_OPTIONS="halt_on_error=1 suppressions=$scratch/suppressions"
passed=0 failed=0

# check CASE COARSENING [GROUP.KEY=VALUE ...]. Status 4 means that the run used up its iterations.
# A missing wait can also end in a deadlock, hence the time limit.
check() {
    local name=$1 grid=$scratch/$1.cgns status=0
    "$kfds" grid "grids/$name.nml" -o "$grid" --coarsen "$2" >"$scratch/log" 2>&1 &&
        timeout -s KILL "${RACES_SECONDS:-60}" "$kfds" run "cases/$name.nml" "grid.file=$grid" \
            solver.max_iterations=2 "${@:3}" -o "$scratch/$name" --threads 3 \
            >"$scratch/log" 2>&1 || status=$?
    if [ "$status" -eq 4 ] && grep -q '"threads": 3' "$scratch/$name/summary.json"; then
        passed=$((passed + 1))
    else
        cat "$scratch/log"
        echo "FAILED: $name (status $status)"
        failed=$((failed + 1))
    fi
}

check naca0012 4 # viscous, with a join
check cone 2     # axisymmetric
check plate_sa 4 # turbulent
check quirk 1    # explicit

echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ]
