#!/bin/sh
# Runs a command on this checkout in a Debian 13 chroot, which has QGIS 3.40. The first call builds it.
# Usage: in_qgis_340.sh COMMAND [ARGUMENT...]
set -eu
root=${QGIS_340_ROOT:-/var/cache/boundary-labeling/trixie}
[ "$(id -u)" = 0 ] || exec sudo env QGIS_340_ROOT="$root" sh "$0" "$@"
checkout=$(cd "$(dirname "$0")/.." && pwd -P)

# The mounts live in a namespace of their own, and end with the command.
[ "${IN_MOUNT_NAMESPACE:-}" ] || exec unshare --mount env IN_MOUNT_NAMESPACE=1 sh "$0" "$@"

if [ ! -e "$root/.bootstrapped" ]; then
    sh "$checkout/scripts/apt_install.sh" debootstrap debian-archive-keyring
    # shellcheck disable=SC2016
    mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' 'Created-By: Packages' |
        grep -m 1 '/debian/$') || {
        echo "No Debian mirror was found among this machine's apt sources." >&2
        exit 1
    }
    echo "Building a Debian 13 chroot in $root"
    mkdir -p "$root"
    debootstrap --variant=minbase --include=ca-certificates trixie "$root" "$mirror" > /dev/null
    touch "$root/.bootstrapped"
fi

share() { # Shows a folder of this machine inside the chroot, at the same path.
    [ -d "$1" ] || return 0
    mkdir -p "$root$1"
    mount --rbind "$1" "$root$1"
}
share /dev
share /proc
share /tmp
share "$checkout"
share "$(realpath -m "$checkout/../shared")"

# The chroot reaches packages the way this machine does.
cp /etc/resolv.conf /etc/hosts "$root/etc/"
cp /etc/ssl/certs/ca-certificates.crt "$root/etc/ssl/certs/"

exec chroot "$root" /usr/bin/env --chdir="$checkout" --unset=PIP_FIND_LINKS --unset=MAKEFLAGS \
    PATH=/opt/venv/bin:/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8 LC_ALL=C.UTF-8 VENV=/opt/venv \
    QT_QPA_PLATFORM=offscreen "$@"
