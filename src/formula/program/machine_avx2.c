#define VECTOR_AVX2
#include "formula/program/machine.h"

machine *const machine_avx2 = run_row;
