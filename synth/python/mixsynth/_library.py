"""Loads the compiled module, and names the package of a system library that it lacks."""
# Debian 12's packages, by the start of a library's file name.
PACKAGES = {
    "libgmpxx.": "libgmpxx4ldbl", "libgmp.": "libgmp10", "libfmt.": "libfmt9", "libspdlog.": "libspdlog1.10",
    "libyaml-cpp.": "libyaml-cpp0.7", "libpolyclipping.": "libpolyclipping22", "libzip.": "libzip4",
    "libpugixml.": "libpugixml1v5", "libutf8proc.": "libutf8proc2", "libz.": "zlib1g", "libbz2.": "libbz2-1.0",
    "libCbc": "coinor-libcbc3", "libOsiCbc.": "coinor-libcbc3", "libCgl.": "coinor-libcgl1", "libClp": "coinor-libclp1",
    "libOsiClp.": "coinor-libclp1", "libOsi.": "coinor-libosi1v5", "libCoinUtils.": "coinor-libcoinutils3v5",
    "liblapack.": "liblapack3", "libblas.": "libblas3",
}

try:
    from . import _core as core
except ImportError as error:
    missing = [package for start, package in PACKAGES.items() if str(error).startswith(start)]
    if not missing:
        raise
    raise ImportError(f"mixsynth needs a system library ({error}). On Debian 12: sudo apt install {missing[0]}") from error

__all__ = ["core"]
