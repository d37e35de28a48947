# What the tests need beyond npm's packages. Sourced by .ci/run, which sets $scratch.

has() { command -v "$1" >/dev/null; }

apt_install() {
  local sudo=()
  [ "$(id -u)" = 0 ] || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

install_tools() {
  local missing=()
  has chromium || has chromium-browser || has google-chrome || missing+=(chromium)
  has docker-compose || missing+=(docker-compose)
  has redis-server || missing+=(redis-server)
  has psql || missing+=(postgresql-client)
  has git || missing+=(git)
  [ ${#missing[@]} = 0 ] || apt_install "${missing[@]}"
}

# Postgres refuses to run as root.
as_postgres() {
  local bin
  bin=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -n 1)
  if [ "$(id -u)" = 0 ]; then (cd / && runuser -u postgres -- "$bin/$1" "${@:2}"); else "$bin/$1" "${@:2}"; fi
}

# Uses $TEST_DATABASE_URL, or a local server that asks for no password, or else a server of its own.
start_postgres() {
  [ -z "${TEST_DATABASE_URL:-}" ] || return 0
  psql -w postgres://postgres@127.0.0.1:5432/postgres -c 'select 1' >/dev/null 2>&1 && return 0
  compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || apt_install postgresql
  local port data=$scratch/postgres
  port=$(node -e 'const s = net.createServer().listen(0, "127.0.0.1", () => { process.stdout.write(`${s.address().port}`); s.close(); })')
  mkdir "$data"
  if [ "$(id -u)" = 0 ]; then chmod 711 "$scratch" && chown postgres "$data"; fi
  as_postgres initdb -D "$data" -U postgres -A trust -E UTF8 >/dev/null
  as_postgres pg_ctl -D "$data" -l "$data/log" -o "-h 127.0.0.1 -p $port -k $data" -w start
  export TEST_DATABASE_URL=postgres://postgres@127.0.0.1:$port/postgres
}

stop_postgres() {
  [ ! -f "$scratch/postgres/postmaster.pid" ] || as_postgres pg_ctl -D "$scratch/postgres" -m fast stop
}
