#!/bin/sh
# Runs a command on this checkout in a chroot with the newest QGIS of Debian stable, from its backports.
# The first call builds the chroot, and setup.sh installs QGIS in it.
# Usage: in_newest_qgis.sh COMMAND [ARGUMENT...]
set -eu
release=trixie
root=${NEWEST_QGIS_ROOT:-/var/cache/boundary-labeling/$release-backports}
[ "$(id -u)" = 0 ] || exec sudo env NEWEST_QGIS_ROOT="$root" sh "$0" "$@"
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
    echo "Building a chroot of Debian $release in $root"
    mkdir -p "$root"
    debootstrap --variant=minbase --include=ca-certificates "$release" "$root" "$mirror" > /dev/null
    echo "deb $mirror $release-backports main" > "$root/etc/apt/sources.list.d/backports.list"
    # apt takes from the backports only what is pinned to them.
    printf 'Package: *qgis*\nPin: release n=%s-backports\nPin-Priority: 990\n' "$release" \
        > "$root/etc/apt/preferences.d/qgis"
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
