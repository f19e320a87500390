# All that the build and the tests need, from conda-forge. Activate it, and run scripts/demo or scripts/test.
name: stipple
channels:
  - conda-forge
  - nodefaults
dependencies:
  # The build
  - cxx-compiler
  - cmake >=3.22
  - ninja
  - pkg-config
  - libgdal-core >=3.13
  - geos
  - proj
  - tbb-devel
  - libhwy
  - libboost-devel
  - cli11
  - fmt
  - eigen
  - pango
  - glib
  - xorg-xorgproto
  - zlib
  - expat
  - libsqlite
  - sqlite >=3.40  # An older one brings a library of its own, which would replace that of libsqlite.
  - pybind11
  - python-gil
  # The tests, and what pystipple can use
  - catch2
  - gdal
  - pytest
  - numpy
  - pandas
  - scipy
  - geopandas-base
  - pyproj
  - xarray
  - dask
  - poppler
  - time
