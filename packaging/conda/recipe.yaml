# Build it with: rattler-build build --recipe packaging/conda --output-dir build-package
package:
  name: stipple
  version: 0.1.0

source:
  path: ../..

build:
  number: 0
  skip: not linux
  script:
    - >-
      cmake -S . -B build-recipe -G Ninja ${CMAKE_ARGS} -DCMAKE_INSTALL_PREFIX="${PREFIX}" -DCMAKE_INSTALL_LIBDIR=lib
      -DCMAKE_PREFIX_PATH="${PREFIX}" -DPython3_EXECUTABLE="${PYTHON}"
    - cmake --build build-recipe --parallel "${CPU_COUNT}"
    - cmake --install build-recipe --strip

requirements:
  build:
    - ${{ compiler('c') }}
    - ${{ compiler('cxx') }}
    - cmake >=3.22
    - ninja
    - pkg-config
  host:
    - libgdal-core
    - geos
    - proj
    - tbb-devel
    - libhwy
    - libboost-devel
    - cli11
    - fmt
    - eigen
    - cairo
    - pango
    - glib
    - xorg-xorgproto
    - zlib
    - expat
    - libiconv
    - libsqlite
    - sqlite >=3.40  # An older one brings a library of its own, which would replace that of libsqlite.
    - pybind11
    - python
    - python-gil
  run:
    - python
    - sqlite >=3.40
    - numpy
    - pandas
    - fonts-conda-forge
  ignore_run_exports:
    # Only their headers are used.
    from_package:
      - libboost-devel
      - eigen

tests:
  - script:
      - stipple simulate poisson points.gpkg --count 50 --window 0,0,9,9 --plot points.png
      - gdal stipple pcf points.gpkg pcf.gpkg --window 0,0,9,9
      - ogrinfo -ro -so "STIPPLE:pcf input=points.gpkg window=bbox" pcf
      - python -c "import pystipple; print(pystipple.pcf('points.gpkg', window='bbox'))"

about:
  summary: Point-pattern statistics for survey data, inside GDAL
  license: MIT
  license_file: LICENSE
