// Stands in for GMP, of which the library uses only what mini-gmp has too.
#include <mini-gmp.h>
