# What the scripts here share. Each runs from the root, with a scratch folder that is removed at its end.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# need COMMAND PACKAGE: installs the Debian package unless the command is there.
need() {
    command -v "$1" >/dev/null && return
    local sudo=
    [ "$(id -u)" = 0 ] || sudo=sudo
    $sudo apt-get update -qq
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$2" >/dev/null
}

# Puts `educt` on the path: the one that $EDUCT names, or else a release build.
use_educt() {
    if [ -z "${EDUCT:-}" ]; then
        cargo build --locked --release --package educt
        EDUCT=${CARGO_TARGET_DIR:-$root/target}/release/educt
    fi
    PATH=$(dirname "$EDUCT"):$PATH
}

fail() {
    echo "$0: $*" >&2
    exit 1
}
