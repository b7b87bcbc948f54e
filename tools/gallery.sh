#!/usr/bin/env bash
# Draws the pictures of docs/gallery.md again, with the compiler in build/.
set -euo pipefail
cd "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/../docs/examples"

# Takes the picture's name, which is the program's with another ending, and the program's flags.
draw() {
  ../../build/bin/mgsc run "${1%.*}.mgs" --picture "../images/$1" "${@:2}" >/dev/null
}

draw sort.png
draw sieve.png --limit 26000
draw beads.gif
draw life.gif
draw sandpile.png
draw gray-scott.png
draw forest-fire.png
draw snowflake.png
draw aggregation.png
draw anabaena.png
draw plant.svg
draw predator-prey.svg
draw maze.png
draw epidemic.svg
