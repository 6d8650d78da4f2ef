#!/bin/sh
# Installs those of the named Debian packages that are missing.
set -eu

if ! command -v apt-get > /dev/null; then
    echo "Setting up needs Debian or a system like it. See docs/install.md for other systems." >&2
    exit 1
fi

missing=
for package; do
    dpkg-query --show --showformat '${db:Status-Status}\n' "$package" 2> /dev/null | grep -qx installed ||
        missing="$missing $package"
done
[ -n "$missing" ] || exit 0

sudo=
[ "$(id -u)" = 0 ] || sudo=sudo
echo "Installing:$missing"
# An unrelated source that is out of reach must not stop the installation.
$sudo apt-get update -qq || echo "Some package lists could not be updated." >&2
# shellcheck disable=SC2086
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    -o DPkg::Lock::Timeout=600 -o Dpkg::Use-Pty=0 $missing > /dev/null
