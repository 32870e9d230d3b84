#!/usr/bin/env bash
# A throwaway PostgreSQL on loopback, for tests and benchmarks. It trusts every local connection.
#
#   scripts/postgres.sh start DIR PORT [OPTION...]   creates DIR if it is missing, and prints the URL
#   scripts/postgres.sh stop DIR [MODE]              MODE is pg_ctl's: fast, or immediate for a crash
#   scripts/postgres.sh run DIR PROGRAM [OPTION...]  one of PostgreSQL's programs, in DIR and as its owner
set -euo pipefail

programs=${POSTGRES_BIN:-$(find /usr/lib/postgresql -mindepth 2 -maxdepth 2 -name bin 2>/dev/null | sort -V | tail -n 1)}
command=${1:?give start, stop or run}
folder=${2:?give a folder}

# PostgreSQL refuses to run as root.
run() {
  local program=${programs:+$programs/}$1
  if [ "$(id -u)" = 0 ]; then runuser -u postgres -- "$program" "${@:2}"; else "$program" "${@:2}"; fi
}

mkdir -p "$folder"
cd "$folder"
[ "$(id -u)" != 0 ] || chown postgres .
case $command in
  start)
    port=${3:?give a port}
    if [ ! -d data ]; then
      run initdb --pgdata=data --username=postgres --auth=trust --encoding=UTF8 --no-locale --no-sync >/dev/null
    fi
    options="-p $port -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c max_connections=300 ${*:4}"
    run pg_ctl start --pgdata=data --log=log --options="$options" --wait >/dev/null
    echo "postgres://postgres@127.0.0.1:$port/postgres"
    ;;
  stop) run pg_ctl stop --pgdata=data --mode="${3:-fast}" --wait >/dev/null ;;
  run) run "${@:3}" ;;
  *) echo "give start, stop or run" >&2 && exit 2 ;;
esac
