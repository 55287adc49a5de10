#!/bin/sh
# Runs one of the filters in commands/.
command=$(dirname "$0")/commands/${1:-}.sh
[ -f "$command" ] || { echo "There is no command '${1:-}'." >&2; exit 2; }
exec sh "$command"
