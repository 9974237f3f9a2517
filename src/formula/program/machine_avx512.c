#define VECTOR_AVX512
#include "formula/program/machine.h"

machine *const machine_avx512 = run_row;
