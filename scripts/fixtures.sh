#!/usr/bin/env bash
# Dumps the demo data of this version, for each engine, into tests/fixtures/NAME.
# Then `UPDATE_GOLDEN=1 just test upgrades`, and the same with test-postgres, record what they hold.
set -euo pipefail
cd "$(dirname "$0")/.."

target=tests/fixtures/${1:?give the name of the storage format, such as 0.1.0}
tenure=${TENURE_BIN:-target/debug/tenure}
mkdir "$target"
scratch=$(mktemp -d)
chmod 755 "$scratch"
postgres=$(scripts/postgres.sh start "$scratch/postgres" "${POSTGRES_PORT:-54329}")
trap 'scripts/postgres.sh stop "$scratch/postgres"; rm -rf "$scratch"' EXIT

# Prints the time, the demo's password and its SUPER_ADMIN's secret, which open nothing else.
fill() {
  timeout --preserve-status 15 "$tenure" serve --demo --listen 127.0.0.1:0 --database-url "$1" >"$scratch/welcome"
  date -u +%Y-%m-%dT%H:%M:%SZ -d '1 second ago'
  awk '/^(Password:|SUPER_ADMIN)/ { print $NF }' "$scratch/welcome"
}

fill "sqlite://$scratch/demo.db" >"$target/sqlite.txt"
sqlite3 "$scratch/demo.db" .dump >"$target/sqlite.sql"
fill "$postgres" >"$target/postgres.txt"
# Without comments and psql's own commands.
pg_dump --no-owner --no-privileges --inserts "$postgres" | grep -Ev '^(--|\\|$)' >"$target/postgres.sql"
