# shellcheck shell=bash
# Sourced by the other scripts: it moves to the project's root and knows the Debian packages.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

export BUILD_DIR="${BUILD_DIR:-build}"
# A conda environment like that of environment.yml has all that is needed. Otherwise it is Debian's own Python, since
# another one earlier on PATH would not see GDAL's or QGIS's modules.
ENVIRONMENT=""
if [ -x "${CONDA_PREFIX:-/absent}/bin/c++" ] && [ -f "$CONDA_PREFIX/include/gdal.h" ]; then ENVIRONMENT=$CONDA_PREFIX; fi
export PYTHON="${PYTHON:-${ENVIRONMENT:-/usr}/bin/python3}"

declare -A PACKAGES=(
  [build]="g++ cmake ninja-build pkg-config python3 libgdal-dev libgeos-dev libproj-dev libtbb-dev libhwy-dev
           libboost-dev libcli11-dev libfmt-dev libpango1.0-dev libsqlite3-dev libexpat1-dev
           libeigen3-dev pybind11-dev python3-dev fonts-dejavu-core libjs-leaflet"
  [test]="catch2 gdal-bin python3-gdal python3-numpy python3-pytest qgis python3-qgis r-cran-sf time poppler-utils
          python3-pandas python3-geopandas python3-xarray python3-distributed python3-scipy chromium"
  [lint]="git clang-format-16 clang-tidy-16 flake8 mypy shellcheck"
  [clang]="clang-16 libclang-rt-16-dev"
  [peers]="r-cran-spatstat r-cran-boot python3-scipy python3-gdal python3-numpy gdal-bin qgis python3-qgis time
           r-cran-surveillance python3-matplotlib python3-pandas python3-distributed"
  [arm64]="git g++-aarch64-linux-gnu"
  [qemu]="qemu-user"
  [windows]="git g++-mingw-w64-x86-64-posix"
  [debootstrap]="git debootstrap"
  [package]="dpkg-dev file git gdal-bin python3-gdal python3-pandas python3-venv python3-setuptools python3-wheel"
)

as_root() {
  if [ "$(id -u)" -eq 0 ]; then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    echo "Run this as root, then try again: $*" >&2
    return 1
  fi
}

# Installs what is missing of the named groups of packages.
install_packages() {
  if [ -n "$ENVIRONMENT" ]; then return; fi
  if ! command -v apt-get >/dev/null; then
    echo "This is not Debian, so nothing is installed; docs/installing.md lists what is needed." >&2
    return
  fi
  local group package missing=()
  for group in "$@"; do
    for package in ${PACKAGES[$group]}; do
      if [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" != installed ]; then
        missing+=("$package")
      fi
    done
  done
  if [ "${#missing[@]}" -gt 0 ]; then
    echo "Installing: ${missing[*]}"
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
  fi
}

# The first of these that is installed, or nothing.
conda_client() { command -v micromamba || command -v mamba || command -v conda || true; }

# Makes an environment at a path, unless it is there: conda_create PATH --file FILE, or conda_create PATH PACKAGE...
conda_create() {
  if [ -d "$1/conda-meta" ]; then return; fi
  if [ "$2" = --file ]; then
    "$(conda_client)" env create --yes --prefix "$@"
  else
    "$(conda_client)" create --yes --override-channels --channel conda-forge --prefix "$@"
  fi
}

# Runs a command with an environment active: conda_run PATH COMMAND...
conda_run() { env -u PYTHON "$(conda_client)" run --prefix "$@"; }
