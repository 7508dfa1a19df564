# What mixsynth is built and tested with on any Linux but Debian 12. ./dev makes this environment itself.
name: mixsynth
channels: [conda-forge, nodefaults]
dependencies:
  # Tools. The oldest C library that the wheel runs on is this sysroot's.
  - gxx=15
  - sysroot_linux-64=2.28
  - binutils
  - cmake>=3.24
  - ninja
  - pkg-config
  # Libraries. The shared yaml-cpp needs a newer libstdc++ than a manylinux wheel may.
  - cli11>=2.1
  - coin-or-cbc=2.10
  - doctest>=2.4.9
  - eigen>=3.4
  - fmt
  - gmp
  - libboost-devel>=1.74
  - libiconv
  - libutf8proc
  - libzip
  - nlohmann_json
  - pugixml
  - spdlog>=1.17
  - yaml-cpp-static>=0.8
  - zlib
  # The Python package
  - python=3.11
  - auditwheel
  - patchelf
  - pip
  - pybind11
  - scikit-build-core>=0.11
  # Tests. Those that need a browser or a layout tool use the system's, or are skipped.
  - ezdxf
  - gdspy
  - git
  - jsonschema
  - make
  - networkx
  - openpyxl
  - pyyaml
  - shapely
  - websocket-client
