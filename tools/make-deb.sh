#!/bin/sh
# Packs what `make` has built as BUILD/funis_VERSION_ARCHITECTURE.deb, with no need to be root.
# tools/install.mk sets BUILD, LIBRARIES, CC and ON_DEMAND.
set -eu
umask 022

version=$("$BUILD/funis" --version)
version=${version#funis }
architecture=$(dpkg --print-architecture)
libdir=/usr/lib/$(dpkg-architecture --query DEB_HOST_MULTIARCH)
work=$BUILD/deb
root=$work/debian/funis # where dpkg-shlibdeps looks for a package

# Whoever builds the package answers for it, or failing a name, the author of the last commit.
print_maintainer() {
  name=${DEBFULLNAME:-$(git config user.name 2>/dev/null || true)}
  address=${DEBEMAIL:-$(git config user.email 2>/dev/null || true)}
  if [ -n "$name" ] && [ -n "$address" ]; then
    echo "$name <$address>"
  elif ! git log -1 --format='%an <%ae>' 2>/dev/null; then
    echo "The package names no maintainer; set DEBFULLNAME and DEBEMAIL to give it one." >&2
  fi
}

# dpkg-shlibdeps cannot see the libraries that are loaded on demand, so it is shown an empty one that
# links them.
print_dependencies() (
  cd "$work"
  echo "Source: funis" >debian/control
  for name in $ON_DEMAND; do
    set -- "$@" "-l$name"
  done
  $CC -shared -x c /dev/null -Wl,--no-as-needed "$@" -o debian/funis/on-demand.so
  dpkg-shlibdeps --warnings=0 -O debian/funis/usr/bin/funis "debian/funis$libdir/libfunis.so.0" \
    debian/funis/on-demand.so
  rm debian/funis/on-demand.so
)

print_changelog() {
  sources=$(git describe --always --dirty 2>/dev/null || echo "version $version")
  printf 'funis (%s) unstable; urgency=medium\n\n  * Built from the sources at %s.\n\n -- %s  %s\n' \
    "$version" "$sources" "$maintainer" "$(date --rfc-email)"
}

maintainer=$(print_maintainer)
rm -rf "$work"
DESTDIR=$root PREFIX=/usr LIBDIR=$libdir tools/install.sh install >/dev/null
strip --strip-unneeded --remove-section=.comment "$root/usr/bin/funis" "$root$libdir/libfunis.so.0"
strip --strip-debug --remove-section=.comment "$root$libdir/libfunis.a"
gzip -9n "$root/usr/share/man/man1/funis.1"
print_changelog | gzip -9n >"$root/usr/share/doc/funis/changelog.gz"

size=$(du -sk "$root" | cut -f1)
mkdir "$root/DEBIAN"
chmod g-s "$root/DEBIAN" # dpkg-deb refuses the bit, which a shared folder hands down
echo "libfunis 0 funis (>= $version)" >"$root/DEBIAN/shlibs"
echo "activate-noawait ldconfig" >"$root/DEBIAN/triggers"
(cd "$root" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)
dependencies=$(print_dependencies)

sed '/^Maintainer: $/d' >"$root/DEBIAN/control" <<END
Package: funis
Version: $version
Architecture: $architecture
Maintainer: $maintainer
Installed-Size: $size
Depends: ${dependencies#shlibs:Depends=}
Suggests: bash-completion, pkg-config, python3-matplotlib
Section: science
Priority: optional
Description: contact dynamics of ropeways and conveyor belts
 Simulates ropes and belts on wheels, towers and ground, with Coulomb
 friction: statics, steady running, and emergency stops. This package holds
 the program, the C library with its header, example models and the manual.
END

package=$BUILD/funis_${version}_$architecture.deb
dpkg-deb --root-owner-group --build "$root" "$package" >/dev/null
echo "Made $package"
