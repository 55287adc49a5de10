#!/bin/sh
# Runs every file in tests/. Each is a list of lines such as: expect COMMAND INPUT OUTPUT
status=0

expect() {
  actual=$(printf '%b\n' "$2" | sh text.sh "$1")
  if [ "$actual" = "$3" ]; then
    printf 'ok: %s\n' "$1 '$2'"
  else
    printf 'FAILED: %s\n' "$1 '$2' gave '$actual', not '$3'"
    status=1
  fi
}

for file in tests/*.sh; do . "./$file"; done
exit $status
