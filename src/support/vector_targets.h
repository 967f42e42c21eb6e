#pragma once

// Highway compiles each vector loop for several instruction sets and picks one at run time.
// Include this before any of its headers.

// Vectors whose size is unknown at compile time cannot be members or array elements.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV | HWY_SSSE3)
