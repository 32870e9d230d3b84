#!/usr/bin/env bash
# Gets the playground's third-party files from npm, for `tenure serve --playground-assets DIR`.
set -euo pipefail

if [[ $# -ne 1 || -z $1 || $1 == -* ]]; then
  echo "Usage: $0 DIR" >&2
  exit 2
fi
target=$1
page=$(dirname "$0")/../src/http/playground/index.html

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Each is PACKAGE@VERSION/PATH.
assets=$(sed -n 's|.*"https://cdn\.jsdelivr\.net/npm/\([^"]*\)".*|\1|p' "$page")

for asset in $assets; do
  package=${asset%%/*}
  if [[ ! -d $scratch/$package ]]; then
    mkdir "$scratch/$package"
    archive=$(npm pack --loglevel=error --pack-destination "$scratch" "$package")
    tar -xzf "$scratch/$archive" -C "$scratch/$package" --strip-components=1
  fi

  # A browser would refuse such a file, and say so only in its console.
  hash=$(node -p 'crypto.createHash("sha384").update(fs.readFileSync(0)).digest("base64")' <"$scratch/$asset")
  if ! grep -qF "integrity=\"sha384-$hash\"" "$page"; then
    echo "$asset has the hash sha384-$hash, which index.html does not name. After an upgrade, put it there." >&2
    exit 1
  fi

  mkdir -p "$(dirname "$target/$asset")"
  cp "$scratch/$asset" "$target/$asset"
  echo "$target/$asset"
done
