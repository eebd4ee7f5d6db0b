#!/bin/sh
# Fails if the sources break one of the rules of their layout, which docs/architecture.md explains.
set -eu
cd "$(dirname "$0")/../src"

folders="base section kernel/linear kernel/model kernel/elements kernel/contact kernel/forces
  kernel/measure kernel/solver kernel/dynamics kernel/statics input/text input/schema input/compile
  machines/ropeway machines/tramway machines/conveyor input/load analyses/vibration analyses/response output/results
  output/storage output/report comparison study api cli"
status=0

# Usage: complain FINDINGS MESSAGE
complain() {
  if [ -n "$1" ]; then
    printf '%s\n%s\n' "$1" "$2" >&2
    status=1
  fi
}

# One line for each include of our own: the file, and the header.
includes=$(grep -r --include='*.[ch]' '^#include "' -- * | sed 's/:#include "/ /; s/".*//' |
  grep -v ' funis\.h$')

complain "$(echo "$includes" | awk -v folders="$folders" '
  function rank(path,    place) {
    for (place = 1; place <= count; place++) if (index(path, order[place] "/") == 1) return place
    return 0
  }
  BEGIN { count = split(folders, order) }
  !rank($1) || !rank($2) || rank($2) > rank($1)')" \
  "These includes run against the order of the folders, or lie in a folder that it lacks."

complain "$(echo "$includes" | grep '^cli/' | grep -v ' cli/' || true)" \
  "The program may use only the public header."

# A source file and its header count as one.
complain "$(echo "$includes" | sed 's/\.[ch]\b//g' | tsort 2>&1 >/dev/null || true)" \
  "These files include each other in a circle."

complain "$(grep -rniE 'conveyor|ropeway' base kernel || true)" \
  "The kernel must not name a machine. Let its builder set a general property instead."

exit "$status"
