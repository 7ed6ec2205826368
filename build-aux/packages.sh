# The Debian packages that each task needs, and how they are installed. Read by build-aux/dev.

build_packages=(
  gcc libc6-dev meson ninja-build pkgconf gettext libxml2-utils
  libgtk-4-dev libadwaita-1-dev libgtksourceview-5-dev libjson-glib-dev liblapacke-dev
  adwaita-icon-theme librsvg2-common fonts-cantarell fonts-dejavu-core shared-mime-info
)
test_packages=(xvfb xdotool python3 desktop-file-utils appstream groff-base locales)
# clang-tidy reads the benchmark too.
lint_packages=(clang-format clang-tidy python3 libgsl-dev libsundials-dev)
bench_packages=(libgsl-dev libsundials-dev python3-scipy xppaut)
fuzz_packages=(clang libclang-rt-dev)

is_installed() {
  [ "$(dpkg-query --show --showformat '${db:Status-Status}\n' "$1" 2>/dev/null | sort -u)" = installed ]
}

# need PACKAGE...
need() {
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so nothing is installed. Uovo needs the likes of: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    is_installed "$package" || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  echo "Installing: ${missing[*]}" >&2
  [ "$(id -u)" -eq 0 ] || as_root=(sudo)
  # One source that is out of reach need not stop the installation.
  "${as_root[@]}" apt-get update -qq || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
}
